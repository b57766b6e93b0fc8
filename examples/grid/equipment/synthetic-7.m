function mpc = synthetic_7
% A made-up network. It describes no real system, and its generators are in generators.csv.
% 1 mountains, 2 plain, 3 city, 4 works, 5 desert, 6 coast, 7 island. Pd is the year's peak.
mpc.version = '2';
mpc.baseMVA = 100;

%	bus_i	type	Pd	Qd	Gs	Bs	area	Vm	Va	baseKV	zone	Vmax	Vmin
mpc.bus = [
	1	1	30	0	0	0	1	1	0	230	1	1.06	0.94;
	2	3	120	0	0	0	1	1	0	230	1	1.06	0.94;
	3	1	650	0	0	0	1	1	0	230	1	1.06	0.94;
	4	1	300	0	0	0	1	1	0	230	1	1.06	0.94;
	5	1	20	0	0	0	1	1	0	230	1	1.06	0.94;
	6	1	240	0	0	0	1	1	0	230	1	1.06	0.94;
	7	3	40	0	0	0	2	1	0	230	1	1.06	0.94;
];

%	bus	Pg	Qg	Qmax	Qmin	Vg	mBase	status	Pmax	Pmin
mpc.gen = [
	2	0	0	0	0	1	100	1	350	0;
	7	0	0	0	0	1	100	1	50	0;
];

%	fbus	tbus	r	x	b	rateA	rateB	rateC	ratio	angle	status	angmin	angmax
mpc.branch = [
	1	2	0	0.04	0	300	0	0	0	0	1	-360	360;
	2	3	0	0.03	0	450	0	0	0	0	1	-360	360;
	2	4	0	0.05	0	300	0	0	0	0	1	-360	360;
	3	4	0	0.02	0	350	0	0	0	0	1	-360	360;
	3	6	0	0.04	0	250	0	0	0	0	1	-360	360;
	4	5	0	0.06	0	300	0	0	0	0	1	-360	360;
	5	6	0	0.08	0	200	0	0	0	0	1	-360	360;
];

%	fbus	tbus	status	Pf	Pt	Qf	Qt	Vf	Vt	Pmin	Pmax	QminF	QmaxF	QminT	QmaxT	loss0	loss1
mpc.dcline = [
	7	6	1	0	0	0	0	1	1	0	220	0	0	0	0	0	0.025;
];
