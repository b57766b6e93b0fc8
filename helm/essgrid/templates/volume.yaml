{{- with $storage := include "essgrid.ownStorage" . }}
{{- $claim := include "essgrid.claim" $ | fromYaml }}
{{- if $claim.isOurs }}
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: {{ include "essgrid.claimName" $ }}
  labels: {{- include "essgrid.labels" (list $ $storage) | nindent 4 }}
  annotations:
    # The jobs outlive the release, and a change to other storage.
    helm.sh/resource-policy: keep
    argocd.argoproj.io/sync-options: Prune=false,Delete=false
spec: {{- include "essgrid.claimSpec" $claim | nindent 2 }}
{{- end }}
{{- end }}
