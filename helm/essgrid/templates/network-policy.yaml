{{- if .Values.networkPolicy.enabled }}
{{- $name := include "essgrid.name" . }}
{{- $silo := list . "silo" }}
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
      ports: [{ port: gateway }, { port: http }]
    {{- with .Values.networkPolicy.httpFrom }}
    - from: {{- toYaml . | nindent 8 }}
      ports: [{ port: http }]
    {{- end }}
{{- if include "essgrid.usesAzurite" . }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: {{ $name }}-azurite
  labels: {{- include "essgrid.labels" (list . "azurite") | nindent 4 }}
spec:
  podSelector:
    matchLabels: {{- include "essgrid.selector" (list . "azurite") | nindent 6 }}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {{- include "essgrid.selector" $silo | nindent 14 }}
        - podSelector:
            matchLabels: { essgrid/client: {{ quote .Release.Name }} }
      ports: [{ port: blob }, { port: table }]
{{- end }}
{{- end }}
