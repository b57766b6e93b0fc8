{{- if .Values.networkPolicy.enabled }}
{{- $name := include "essgrid.name" . }}
{{- $silo := list . "silo" }}
{{- $https := (.Values.https).enabled }}
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: {{ $name }}
  labels: {{- include "essgrid.labels" $silo | nindent 4 }}
spec:
  podSelector:
    matchLabels: {{- include "essgrid.selector" $silo | nindent 6 }}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {{- include "essgrid.selector" $silo | nindent 14 }}
      ports: [{ port: silo }, { port: gateway }]
    - from:
        - podSelector:
            matchLabels: { essgrid/client: {{ quote .Release.Name }} }
      ports: [{ port: gateway }, { port: http }{{ if $https }}, { port: https }{{ end }}]
    {{- with .Values.networkPolicy.httpFrom }}
    - from: {{- toYaml . | nindent 8 }}
      ports: [{ port: http }{{ if $https }}, { port: https }{{ end }}]
    {{- end }}
    {{- with .Values.networkPolicy.httpsFrom }}
    {{- if not $https }}{{ fail "networkPolicy.httpsFrom needs https.enabled." }}{{ end }}
    - from: {{- toYaml . | nindent 8 }}
      ports: [{ port: https }]
    {{- end }}
{{- with $storage := include "essgrid.ownStorage" . }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: {{ include "essgrid.storageName" $ }}
  labels: {{- include "essgrid.labels" (list $ $storage) | nindent 4 }}
spec:
  podSelector:
    matchLabels: {{- include "essgrid.selector" (list $ $storage) | nindent 6 }}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {{- include "essgrid.selector" $silo | nindent 14 }}
        - podSelector:
            matchLabels: { essgrid/client: {{ quote $.Release.Name }} }
      ports: {{ ternary "[{ port: postgres }]" "[{ port: blob }, { port: table }]" (eq $storage "postgres") }}
{{- end }}
{{- end }}
