{{- $name := include "essgrid.name" . }}
{{- $silo := list . "silo" }}
{{- $https := (.Values.https).enabled }}
{{- $keptReplicas := include "essgrid.keptReplicas" . }}
apiVersion: v1
kind: ServiceAccount
metadata:
  name: {{ $name }}
  labels: {{- include "essgrid.labels" $silo | nindent 4 }}
  {{- with .Values.storage.clientId }}
  annotations:
    azure.workload.identity/client-id: {{ quote . }}
  {{- end }}
automountServiceAccountToken: false
---
apiVersion: v1
kind: Service
metadata:
  name: {{ $name }}
  labels: {{- include "essgrid.labels" $silo | nindent 4 }}
spec:
  selector: {{- include "essgrid.selector" $silo | nindent 4 }}
  ports:
    - { name: http, port: 8080, targetPort: http }
    {{- if $https }}
    - { name: https, port: 8443, targetPort: https }
    {{- end }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ $name }}
  labels: {{- include "essgrid.labels" $silo | nindent 4 }}
  {{- if $keptReplicas }}
  annotations:
    essgrid/keeps-replicas: "true"
  {{- end }}
spec:
  {{- if not .Values.autoscaling.enabled }}
  replicas: {{ .Values.silo.replicas }}
  {{- else if $keptReplicas }}
  replicas: {{ $keptReplicas }}
  {{- end }}
  strategy:
    rollingUpdate: { maxSurge: 25%, maxUnavailable: 1 }
  selector:
    matchLabels: {{- include "essgrid.selector" $silo | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "essgrid.labels" $silo | nindent 8 }}
        {{- if .Values.storage.clientId }}
        azure.workload.identity/use: "true"
        {{- end }}
      annotations:
        checksum/secrets: {{ include "essgrid.siloChecksum" . | quote }}
        prometheus.io/scrape: "true"
        prometheus.io/port: "8080"
        {{- with .Values.silo.podAnnotations }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
    spec:
      serviceAccountName: {{ $name }}
      # A service named essgrid would otherwise fill the environment with variables that start with ESSGRID_.
      enableServiceLinks: false
      # A silo gives itself 25 s to hand its work over.
      terminationGracePeriodSeconds: 35
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        fsGroup: 1654
        seccompProfile: { type: RuntimeDefault }
      {{- with .Values.image.pullSecrets }}
      imagePullSecrets:
        {{- range . }}
        - name: {{ quote . }}
        {{- end }}
      {{- end }}
      {{- with .Values.silo.nodeSelector }}
      nodeSelector: {{- toYaml . | nindent 8 }}
      {{- end }}
      {{- with .Values.silo.tolerations }}
      tolerations: {{- toYaml . | nindent 8 }}
      {{- end }}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {{- include "essgrid.selector" $silo | nindent 14 }}
      containers:
        - name: silo
          image: {{ printf "%s:%s" .Values.image.repository (.Values.image.tag | default .Chart.AppVersion) | quote }}
          imagePullPolicy: {{ .Values.image.pullPolicy }}
          args:
            - silo
            - --max-jobs={{ .Values.silo.maxJobs }}
            - --max-upload-mb={{ .Values.silo.maxUploadMb }}
            {{- with .Values.silo.threads }}
            - --threads={{ . }}
            {{- end }}
            {{- if $https }}
            - --https-port=8443
            {{- end }}
          env:
            - { name: HOME, value: /home/essgrid }
            - name: ESSGRID_ADDRESS
              valueFrom:
                fieldRef: { fieldPath: status.podIP }
            - name: ESSGRID_CLUSTER
              value: {{ quote .Values.storage.cluster }}
            - name: ESSGRID_STORAGE
              {{- with .Values.storage.accountUrl }}
              value: {{ quote . }}
              {{- else }}
              valueFrom:
                secretKeyRef: { name: {{ include "essgrid.storageSecret" . | quote }}, key: connection-string }
              {{- end }}
            - name: ESSGRID_TOKEN
              valueFrom:
                secretKeyRef: { name: {{ include "essgrid.tokenSecret" . | quote }}, key: token }
            - name: ESSGRID_TLS_DIR
              value: /etc/essgrid/tls
            {{- if $https }}
            - name: ESSGRID_HTTPS_DIR
              value: /etc/essgrid/https
            {{- end }}
            {{- with .Values.telemetry }}
            {{- if .otlpEndpoint }}
            - name: OTEL_EXPORTER_OTLP_ENDPOINT
              value: {{ quote .otlpEndpoint }}
            - name: OTEL_EXPORTER_OTLP_PROTOCOL
              value: {{ quote .otlpProtocol }}
            {{- end }}
            {{- if .headersSecret }}
            - name: OTEL_EXPORTER_OTLP_HEADERS
              valueFrom:
                secretKeyRef: { name: {{ quote .headersSecret }}, key: headers }
            {{- end }}
            {{- end }}
          ports:
            - { name: http, containerPort: 8080 }
            - { name: silo, containerPort: 11111 }
            - { name: gateway, containerPort: 30000 }
            {{- if $https }}
            - { name: https, containerPort: 8443 }
            {{- end }}
          # HTTP starts once the silo has joined, and that can wait for the storage and for dead silos to be noticed.
          startupProbe:
            httpGet: { path: /health/live, port: http }
            periodSeconds: 2
            failureThreshold: 180
          livenessProbe:
            httpGet: { path: /health/live, port: http }
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: { path: /health/ready, port: http }
            periodSeconds: 5
            timeoutSeconds: 5
          resources: {{- toYaml .Values.silo.resources | nindent 12 }}
          securityContext: {{- include "essgrid.containerSecurity" . | nindent 12 }}
          volumeMounts:
            - { name: tls, mountPath: /etc/essgrid/tls, readOnly: true }
            {{- if $https }}
            - { name: https, mountPath: /etc/essgrid/https, readOnly: true }
            {{- end }}
            - { name: home, mountPath: /home/essgrid }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - name: tls
          secret: { secretName: {{ include "essgrid.tlsSecret" . | quote }} }
        {{- if $https }}
        - name: https
          secret: { secretName: {{ include "essgrid.httpsSecret" . | quote }} }
        {{- end }}
        - name: home
          emptyDir: {}
        - name: tmp
          emptyDir: {}
