{{/*
The volume of the chart's own storage. A StatefulSet's claim template can never change, so the chart makes the claim itself, under
the name that the StatefulSet looks for, and leaves the template as it was installed.
*/}}
{{- define "essgrid.claimName" -}}
data-{{ include "essgrid.storageName" . }}-0
{{- end }}

{{/* Takes a dict with a size and a storageClass. */}}
{{- define "essgrid.claimSpec" -}}
accessModes: [ReadWriteOnce]
{{- with .storageClass }}
storageClassName: {{ quote . }}
{{- end }}
resources:
  requests: { storage: {{ quote .size }} }
{{- end }}

{{- define "essgrid.claimTemplates" -}}
{{- $volume := get .Values (include "essgrid.ownStorage" .) -}}
{{- with lookup "apps/v1" "StatefulSet" .Release.Namespace (include "essgrid.storageName" .) -}}
{{- $installed := (first .spec.volumeClaimTemplates).spec -}}
{{- $volume = dict "size" $installed.resources.requests.storage "storageClass" $installed.storageClassName -}}
{{- end -}}
- metadata:
    name: data
  spec: {{- include "essgrid.claimSpec" $volume | nindent 4 }}
{{- end }}

{{/* As YAML: the claim's size and storageClass, whether Helm may write it, and a note if the size is not the one asked for. */}}
{{- define "essgrid.claim" -}}
{{- $storage := include "essgrid.ownStorage" . -}}
{{- $asked := get .Values $storage -}}
{{- $name := include "essgrid.claimName" . -}}
{{- $claim := dict "size" $asked.size "storageClass" $asked.storageClass "isOurs" true -}}
{{- with lookup "v1" "PersistentVolumeClaim" .Release.Namespace $name -}}
{{- $class := .spec.storageClassName | default "" -}}
{{- if and $asked.storageClass (ne $asked.storageClass $class) -}}
{{- fail (printf "%s.storageClass is '%s', but the volume %s is of class '%s', and cannot move." $storage $asked.storageClass $name $class) -}}
{{- end -}}
{{- $_ := set $claim "storageClass" $class -}}
{{- $_ := set $claim "isOurs" (eq (dig "metadata" "annotations" "meta.helm.sh/release-name" "" .) $.Release.Name) -}}
{{- $size := .spec.resources.requests.storage -}}
{{- $growth := subf (include "essgrid.number" $asked.size) (include "essgrid.number" $size) -}}
{{- $obstacle := "" -}}
{{- if lt $growth 0.0 -}}
{{- $obstacle = "A volume cannot shrink." -}}
{{- else if and $growth (ne (dig "status" "phase" "" .) "Bound") -}}
{{- $obstacle = "It can grow only once it is bound. Upgrade again then." -}}
{{- else if and $growth (not $claim.isOurs) -}}
{{- $patch := dict "spec" (dict "resources" (dict "requests" (dict "storage" $asked.size))) | toJson -}}
{{- $command := printf "kubectl --namespace %s patch pvc %s --patch '%s'" $.Release.Namespace $name $patch -}}
{{- $obstacle = printf "Helm did not make it, and may not change it. To enlarge it:\n\n  %s" $command -}}
{{- end -}}
{{- if $obstacle -}}
{{- $_ := set $claim "size" $size -}}
{{- $_ := set $claim "note" (printf "%s.size is %s, but the volume %s stays at %s. %s" $storage $asked.size $name $size $obstacle) -}}
{{- end -}}
{{- end -}}
{{- toYaml $claim -}}
{{- end }}
