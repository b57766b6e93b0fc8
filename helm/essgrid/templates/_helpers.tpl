{{- define "essgrid.name" -}}
{{- ternary .Release.Name (printf "%s-essgrid" .Release.Name) (contains "essgrid" .Release.Name) | trunc 44 | trimSuffix "-" -}}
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

{{/* Not empty when the chart runs its own storage. */}}
{{- define "essgrid.usesAzurite" -}}
{{- with .Values.storage -}}
{{- if and .accountUrl .existingSecret }}{{ fail "Give storage.accountUrl or storage.existingSecret, not both." }}{{ end -}}
{{- if ne (empty .accountUrl) (empty .clientId) }}{{ fail "storage.accountUrl and storage.clientId go together." }}{{ end -}}
{{- if not (or .accountUrl .existingSecret) }}true{{ end -}}
{{- end -}}
{{- end }}

{{- define "essgrid.tokenSecret" -}}
{{- .Values.token.existingSecret | default (printf "%s-token" (include "essgrid.name" .)) -}}
{{- end }}

{{- define "essgrid.tlsSecret" -}}
{{- .Values.tls.existingSecret | default (printf "%s-tls" (include "essgrid.name" .)) -}}
{{- end }}

{{- define "essgrid.storageSecret" -}}
{{- .Values.storage.existingSecret | default (printf "%s-azurite" (include "essgrid.name" .)) -}}
{{- end }}

{{- define "essgrid.containerSecurity" -}}
allowPrivilegeEscalation: false
readOnlyRootFilesystem: true
capabilities:
  drop: [ALL]
{{- end }}
