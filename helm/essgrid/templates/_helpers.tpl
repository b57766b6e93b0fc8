{{/*
A release's name may start with a digit or hold dots, and a Service's may not. Such a name is rewritten, with a hash that keeps
team.a apart from team-a. 44 characters leave room for a suffix and for the hash that a StatefulSet adds.
*/}}
{{- define "essgrid.name" -}}
{{- $name := ternary .Release.Name (printf "%s-essgrid" .Release.Name) (contains "essgrid" .Release.Name) | trunc 44 | trimSuffix "-" -}}
{{- if regexMatch "^[a-z]([a-z0-9-]*[a-z0-9])?$" $name -}}
{{- $name -}}
{{- else -}}
{{- printf "essgrid-%s-%s" (.Release.Name | replace "." "-" | trunc 29) (sha256sum .Release.Name | trunc 6) -}}
{{- end -}}
{{- end }}

{{/* Takes a list: the root, and the component. */}}
{{- define "essgrid.selector" -}}
app.kubernetes.io/name: essgrid
app.kubernetes.io/instance: {{ (first .).Release.Name | quote }}
app.kubernetes.io/component: {{ last . }}
{{- end }}

{{- define "essgrid.labels" -}}
{{ include "essgrid.selector" . }}
app.kubernetes.io/version: {{ (first .).Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ (first .).Release.Service }}
{{- end }}

{{/*
The storage that the chart runs itself: azurite, postgres, or nothing.
Here and elsewhere, `postgres` and `https` may be absent: `helm upgrade --reuse-values` brings the values of an older chart.
*/}}
{{- define "essgrid.ownStorage" -}}
{{- $postgres := (.Values.postgres).enabled -}}
{{- with .Values.storage -}}
{{- if and .accountUrl .existingSecret }}{{ fail "Give storage.accountUrl or storage.existingSecret, not both." }}{{ end -}}
{{- if ne (empty .accountUrl) (empty .clientId) }}{{ fail "storage.accountUrl and storage.clientId go together." }}{{ end -}}
{{- if not (or .accountUrl .existingSecret) -}}
{{- if $postgres }}postgres{{ else }}azurite{{ end -}}
{{- else if $postgres -}}
{{- fail "postgres.enabled runs a database of the chart's own. Leave out storage.accountUrl and storage.existingSecret, or turn it off." -}}
{{- end -}}
{{- end -}}
{{- end }}

{{/* The name of that storage's StatefulSet, Service and secret. */}}
{{- define "essgrid.storageName" -}}
{{- include "essgrid.name" . }}-{{ ternary "pg" "azurite" (eq (include "essgrid.ownStorage" .) "postgres") -}}
{{- end }}

{{- define "essgrid.tokenSecret" -}}
{{- .Values.token.existingSecret | default (printf "%s-token" (include "essgrid.name" .)) -}}
{{- end }}

{{- define "essgrid.tlsSecret" -}}
{{- .Values.tls.existingSecret | default (printf "%s-tls" (include "essgrid.name" .)) -}}
{{- end }}

{{- define "essgrid.storageSecret" -}}
{{- .Values.storage.existingSecret | default (include "essgrid.storageName" .) -}}
{{- end }}

{{- define "essgrid.httpsSecret" -}}
{{- (.Values.https).existingSecret | default (printf "%s-https" (include "essgrid.name" .)) -}}
{{- end }}

{{/* A Kubernetes quantity, such as 500m, 1.5 or 8Gi, as a plain number. */}}
{{- define "essgrid.number" -}}
{{- $units := dict "m" 0.001 "k" 1e3 "M" 1e6 "G" 1e9 "T" 1e12 "Ki" 1024 "Mi" 1048576 "Gi" 1073741824 "Ti" 1099511627776 -}}
{{- $unit := regexFind "[A-Za-z]+$" (toString .) -}}
{{- mulf (toString . | trimSuffix $unit) (get $units $unit | default 1) -}}
{{- end }}

{{- define "essgrid.containerSecurity" -}}
allowPrivilegeEscalation: false
readOnlyRootFilesystem: true
capabilities:
  drop: [ALL]
{{- end }}
