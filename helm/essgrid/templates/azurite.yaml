{{- if eq (include "essgrid.ownStorage" .) "azurite" }}
{{- $name := include "essgrid.storageName" . }}
{{- $azurite := list . "azurite" }}
apiVersion: v1
kind: Service
metadata:
  name: {{ $name }}
  labels: {{- include "essgrid.labels" $azurite | nindent 4 }}
spec:
  selector: {{- include "essgrid.selector" $azurite | nindent 4 }}
  ports:
    - { name: blob, port: 10000, targetPort: blob }
    - { name: table, port: 10002, targetPort: table }
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: {{ $name }}
  labels: {{- include "essgrid.labels" $azurite | nindent 4 }}
spec:
  serviceName: {{ $name }}
  replicas: 1
  selector:
    matchLabels: {{- include "essgrid.selector" $azurite | nindent 6 }}
  template:
    metadata:
      # No version among them, so that an upgrade of the silos does not restart their storage.
      labels: {{- include "essgrid.selector" $azurite | nindent 8 }}
      annotations:
        checksum/secrets: {{ include "essgrid.secretChecksum" (list . $name "accounts") | quote }}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        fsGroup: 1000
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: azurite
          image: {{ quote .Values.azurite.image }}
          command: [azurite, --blobHost, 0.0.0.0, --tableHost, 0.0.0.0, --location, /data]
          args: [--silent, --skipApiVersionCheck, --disableTelemetry, --disableProductStyleUrl]
          workingDir: /data
          env:
            - { name: HOME, value: /tmp }
            - name: AZURITE_ACCOUNTS
              valueFrom:
                secretKeyRef: { name: {{ $name }}, key: accounts }
          ports:
            - { name: blob, containerPort: 10000 }
            - { name: table, containerPort: 10002 }
          readinessProbe:
            tcpSocket: { port: table }
            periodSeconds: 2
          resources: {{- toYaml .Values.azurite.resources | nindent 12 }}
          securityContext: {{- include "essgrid.containerSecurity" . | nindent 12 }}
          volumeMounts:
            - { name: data, mountPath: /data }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - name: tmp
          emptyDir: {}
  volumeClaimTemplates: {{- include "essgrid.claimTemplates" . | nindent 4 }}
{{- end }}
