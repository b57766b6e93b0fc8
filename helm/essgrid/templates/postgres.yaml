{{- if eq (include "essgrid.ownStorage" .) "postgres" }}
{{- $name := include "essgrid.storageName" . }}
{{- $postgres := list . "postgres" }}
{{- if not (and .Values.postgres.image .Values.postgres.size) }}
{{- fail "postgres.image or postgres.size is missing. From an older chart, use --reset-then-reuse-values in place of --reuse-values." }}
{{- end }}
apiVersion: v1
kind: Service
metadata:
  name: {{ $name }}
  labels: {{- include "essgrid.labels" $postgres | nindent 4 }}
spec:
  selector: {{- include "essgrid.selector" $postgres | nindent 4 }}
  ports:
    - { name: postgres, port: 5432, targetPort: postgres }
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: {{ $name }}
  labels: {{- include "essgrid.labels" $postgres | nindent 4 }}
spec:
  serviceName: {{ $name }}
  replicas: 1
  selector:
    matchLabels: {{- include "essgrid.selector" $postgres | nindent 6 }}
  template:
    metadata:
      # No version among them, so that an upgrade of the silos does not restart their storage.
      labels: {{- include "essgrid.selector" $postgres | nindent 8 }}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        # The image's own user.
        runAsUser: 999
        runAsGroup: 999
        fsGroup: 999
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: postgres
          image: {{ quote .Values.postgres.image }}
          args: [postgres, -c, max_connections=500]
          env:
            - { name: HOME, value: /tmp }
            # Below the volume's root, which PostgreSQL does not own and which may hold lost+found.
            - { name: PGDATA, value: /var/lib/postgresql/pgdata }
            - { name: POSTGRES_USER, value: essgrid }
            - { name: POSTGRES_DB, value: essgrid }
            # Read only when the database is first made.
            - name: POSTGRES_PASSWORD
              valueFrom:
                secretKeyRef: { name: {{ $name }}, key: password }
          ports:
            - { name: postgres, containerPort: 5432 }
          readinessProbe:
            exec:
              command: [pg_isready, --host=127.0.0.1, --username=essgrid]
            periodSeconds: 5
            timeoutSeconds: 5
          resources: {{- toYaml .Values.postgres.resources | nindent 12 }}
          securityContext: {{- include "essgrid.containerSecurity" . | nindent 12 }}
          volumeMounts:
            - { name: data, mountPath: /var/lib/postgresql }
            - { name: socket, mountPath: /var/run/postgresql }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - name: socket
          emptyDir: {}
        - name: tmp
          emptyDir: {}
  volumeClaimTemplates: {{- include "essgrid.claimTemplates" . | nindent 4 }}
{{- end }}
