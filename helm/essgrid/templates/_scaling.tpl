{{/*
The Deployment's present number of replicas, where the manifest must repeat it: when the autoscaler is being turned on, and from
then on. Leaving out a number that the last manifest had would set it to 1. A release that began with the autoscaler never has one.
*/}}
{{- define "essgrid.keptReplicas" -}}
{{- if .Values.autoscaling.enabled -}}
{{- $name := include "essgrid.name" . -}}
{{- with lookup "apps/v1" "Deployment" .Release.Namespace $name -}}
{{- $autoscaler := lookup "autoscaling/v2" "HorizontalPodAutoscaler" $.Release.Namespace $name -}}
{{- if or (not $autoscaler) (dig "metadata" "annotations" "essgrid/keeps-replicas" "" .) -}}
{{- .spec.replicas | default $.Values.autoscaling.minReplicas -}}
{{- end -}}
{{- end -}}
{{- end -}}
{{- end }}

{{/* Kubernetes measures utilisation against the request, which a busy silo far exceeds. So the target is given in cores. */}}
{{- define "essgrid.cpuTarget" -}}
{{- $percent := int .Values.autoscaling.targetCpuPercent -}}
{{- $cores := float64 .Values.silo.threads -}}
{{- with ((.Values.silo.resources).limits).cpu -}}
{{- $limit := include "essgrid.number" . | float64 -}}
{{- $cores = minf $limit ($cores | default $limit) -}}
{{- end -}}
{{- if and $cores (le $percent 100) -}}
type: AverageValue
averageValue: {{ mulf $cores $percent 10 | ceil | int }}m
{{- else -}}
type: Utilization
averageUtilization: {{ $percent }}
{{- end -}}
{{- end }}
