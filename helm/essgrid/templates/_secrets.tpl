{{/*
Sets .madeSecrets to the secrets that the chart makes, by name. It does so once, so that the pods' checksums are those of the very
values that are installed. A secret that is already in the cluster is kept, so that old and new silos trust each other in an upgrade.
*/}}
{{- define "essgrid.makeSecrets" -}}
{{- if not (hasKey . "madeSecrets") -}}
{{- $wanted := dict -}}
{{- if not .Values.token.existingSecret -}}
{{- $_ := set $wanted (include "essgrid.tokenSecret" .) (dict "of" "token" "component" "silo" "type" "Opaque") -}}
{{- end -}}
{{- if not .Values.tls.existingSecret -}}
{{- $_ := set $wanted (include "essgrid.tlsSecret" .) (dict "of" "tls" "component" "silo" "type" "kubernetes.io/tls") -}}
{{- end -}}
{{- if and (.Values.https).enabled (not (.Values.https).existingSecret) -}}
{{- $secret := dict "of" "https" "component" "silo" "type" "kubernetes.io/tls" "hosts" (include "essgrid.httpsHosts" .) -}}
{{- $_ := set $wanted (include "essgrid.httpsSecret" .) $secret -}}
{{- end -}}
{{- with include "essgrid.ownStorage" . -}}
{{- $_ := set $wanted (include "essgrid.storageName" $) (dict "of" . "component" . "type" "Opaque") -}}
{{- end -}}
{{- range $name, $secret := $wanted -}}
{{- $live := lookup "v1" "Secret" $.Release.Namespace $name -}}
{{- if and $live.data (eq (dig "metadata" "annotations" "essgrid/hosts" "" $live) (get $secret "hosts")) -}}
{{- $_ := set $secret "data" $live.data -}}
{{- else -}}
{{- $_ := set $secret "data" (include (printf "essgrid.new.%s" $secret.of) $ | fromYaml) -}}
{{- end -}}
{{- end -}}
{{- $_ := set . "madeSecrets" $wanted -}}
{{- end -}}
{{- end }}

{{- define "essgrid.httpsHosts" -}}
{{- $name := include "essgrid.name" . -}}
{{- $service := printf "%s.%s" $name .Release.Namespace -}}
{{- $own := list $name $service (printf "%s.svc" $service) (printf "%s.svc.cluster.local" $service) "localhost" "127.0.0.1" -}}
{{- concat $own (.Values.https.hosts | default list) | uniq | sortAlpha | join "," -}}
{{- end }}

{{- define "essgrid.new.token" -}}
token: {{ randAlphaNum 48 | b64enc | quote }}
{{- end }}

{{/* Takes a list: the new authority's name, and the certificate's IP addresses and DNS names. */}}
{{- define "essgrid.new.certificate" -}}
{{- $authority := genCA (first .) 3650 -}}
{{- $member := genSignedCert "essgrid" (index . 1) (index . 2) 3650 $authority -}}
ca.crt: {{ $authority.Cert | b64enc }}
tls.crt: {{ $member.Cert | b64enc }}
tls.key: {{ $member.Key | b64enc }}
{{- end }}

{{- define "essgrid.new.tls" -}}
{{- include "essgrid.new.certificate" (list (printf "%s-ca" (include "essgrid.name" .)) list (list "essgrid")) -}}
{{- end }}

{{- define "essgrid.new.https" -}}
{{- $addresses := list -}}
{{- $names := list -}}
{{- range include "essgrid.httpsHosts" . | splitList "," -}}
{{- if regexMatch "^[0-9.]+$|:" . }}{{ $addresses = append $addresses . }}{{ else }}{{ $names = append $names . }}{{ end -}}
{{- end -}}
{{- include "essgrid.new.certificate" (list (printf "%s-https-ca" (include "essgrid.name" .)) $addresses $names) -}}
{{- end }}

{{- define "essgrid.new.azurite" -}}
{{- $name := include "essgrid.storageName" . -}}
{{- $key := randBytes 32 -}}
{{- $endpoints := printf "BlobEndpoint=http://%s:10000/essgrid;TableEndpoint=http://%s:10002/essgrid" $name $name -}}
accounts: {{ printf "essgrid:%s" $key | b64enc }}
connection-string: {{ printf "DefaultEndpointsProtocol=http;AccountName=essgrid;AccountKey=%s;%s" $key $endpoints | b64enc }}
{{- end }}

{{- define "essgrid.new.postgres" -}}
{{- $password := randAlphaNum 40 -}}
password: {{ b64enc $password | quote }}
connection-string: {{ printf "postgres://essgrid:%s@%s:5432/essgrid" $password (include "essgrid.storageName" .) | b64enc }}
{{- end }}

{{/* Takes a list: the root, the name of a secret of the chart's or of the user's, and a key in it. */}}
{{- define "essgrid.secretChecksum" -}}
{{- $root := first . -}}
{{- include "essgrid.makeSecrets" $root -}}
{{- $secret := get $root.madeSecrets (index . 1) | default dict -}}
{{- if not $secret }}{{ $secret = lookup "v1" "Secret" $root.Release.Namespace (index . 1) }}{{ end -}}
{{- dig "data" (last .) "" $secret | sha256sum -}}
{{- end }}

{{/*
Changes with each secret that a silo reads only as it starts. A renewed certificate needs no restart. A change of authorities
has one, to end the connections that were let in under the old ones.
*/}}
{{- define "essgrid.siloChecksum" -}}
{{- $sums := include "essgrid.secretChecksum" (list . (include "essgrid.tokenSecret" .) "token") -}}
{{- $sums = include "essgrid.secretChecksum" (list . (include "essgrid.tlsSecret" .) "ca.crt") | cat $sums -}}
{{- if not .Values.storage.accountUrl -}}
{{- $sums = include "essgrid.secretChecksum" (list . (include "essgrid.storageSecret" .) "connection-string") | cat $sums -}}
{{- end -}}
{{- with .Values.telemetry.headersSecret -}}
{{- $sums = include "essgrid.secretChecksum" (list $ . "headers") | cat $sums -}}
{{- end -}}
{{- sha256sum $sums -}}
{{- end }}
