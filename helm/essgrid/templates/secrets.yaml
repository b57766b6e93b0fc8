{{- /* A secret that is already in the cluster is kept as it is, so that old and new silos trust each other during an upgrade. */}}
{{- if not .Values.token.existingSecret }}
{{- $name := include "essgrid.tokenSecret" . }}
---
apiVersion: v1
kind: Secret
metadata:
  name: {{ $name }}
  labels: {{- include "essgrid.labels" (list . "silo") | nindent 4 }}
type: Opaque
data:
  {{- with (lookup "v1" "Secret" .Release.Namespace $name).data }}
  {{- toYaml . | nindent 2 }}
  {{- else }}
  token: {{ randAlphaNum 48 | b64enc }}
  {{- end }}
{{- end }}
{{- if not .Values.tls.existingSecret }}
{{- $name := include "essgrid.tlsSecret" . }}
---
apiVersion: v1
kind: Secret
metadata:
  name: {{ $name }}
  labels: {{- include "essgrid.labels" (list . "silo") | nindent 4 }}
type: kubernetes.io/tls
data:
  {{- with (lookup "v1" "Secret" .Release.Namespace $name).data }}
  {{- toYaml . | nindent 2 }}
  {{- else }}
  {{- $authority := genCA (printf "%s-ca" (include "essgrid.name" .)) 3650 }}
  {{- $member := genSignedCert "essgrid" nil (list "essgrid") 3650 $authority }}
  ca.crt: {{ $authority.Cert | b64enc }}
  tls.crt: {{ $member.Cert | b64enc }}
  tls.key: {{ $member.Key | b64enc }}
  {{- end }}
{{- end }}
{{- if include "essgrid.usesAzurite" . }}
{{- $name := include "essgrid.storageSecret" . }}
---
apiVersion: v1
kind: Secret
metadata:
  name: {{ $name }}
  labels: {{- include "essgrid.labels" (list . "azurite") | nindent 4 }}
type: Opaque
data:
  {{- with (lookup "v1" "Secret" .Release.Namespace $name).data }}
  {{- toYaml . | nindent 2 }}
  {{- else }}
  {{- $key := randBytes 32 }}
  {{- $endpoints := printf "BlobEndpoint=http://%s:10000/essgrid;TableEndpoint=http://%s:10002/essgrid" $name $name }}
  accounts: {{ printf "essgrid:%s" $key | b64enc }}
  connection-string: {{ printf "DefaultEndpointsProtocol=http;AccountName=essgrid;AccountKey=%s;%s" $key $endpoints | b64enc }}
  {{- end }}
{{- end }}
