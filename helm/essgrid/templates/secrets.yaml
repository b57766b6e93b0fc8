{{- include "essgrid.makeSecrets" . }}
{{- range $name, $secret := .madeSecrets }}
---
apiVersion: v1
kind: Secret
metadata:
  name: {{ $name }}
  labels: {{- include "essgrid.labels" (list $ $secret.component) | nindent 4 }}
  {{- if $secret.hosts }}
  annotations:
    essgrid/hosts: {{ quote $secret.hosts }}
  {{- else if eq $secret.of "postgres" }}
  annotations:
    # The database's volume outlives the release, and knows only this password.
    helm.sh/resource-policy: keep
  {{- end }}
type: {{ $secret.type }}
data: {{- toYaml $secret.data | nindent 2 }}
{{- end }}
