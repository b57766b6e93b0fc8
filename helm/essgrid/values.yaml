image:
  # Built from deploy/Dockerfile, and pushed to a registry of yours or loaded into the cluster.
  repository: essgrid
  # The chart's appVersion if empty.
  tag: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

silo:
  # Not used while autoscaling is on.
  replicas: 2
  # Solves at once on each silo. 0 follows the CPU limit.
  threads: 0
  # Jobs that run at once in the cluster.
  maxJobs: 4
  maxUploadMb: 256
  resources:
    requests: { cpu: 500m, memory: 1Gi }
    limits: { cpu: "2", memory: 2Gi }
  nodeSelector: {}
  tolerations: []
  podAnnotations: {}

# Where jobs are kept. With neither an account nor a secret named here, the chart runs Azurite, which is for trying things out,
# or PostgreSQL if postgres.enabled is set. A change of storage moves no jobs.
storage:
  # The cluster's name, and its blob container's. Clusters that share an account or a database need different names.
  cluster: essgrid
  # An Azure Storage account by workload identity: https://ACCOUNT.blob.core.windows.net, and the identity's client id.
  accountUrl: ""
  clientId: ""
  # Or a secret of yours, whose key `connection-string` holds an Azure connection string or postgres://USER:PASSWORD@HOST:5432/DATABASE.
  existingSecret: ""

azurite:
  image: mcr.microsoft.com/azure-storage/azurite:3.35.0
  # The size of its volume, which an upgrade can raise, and its class (the cluster's default if empty), which stays.
  size: 8Gi
  storageClass: ""
  resources:
    requests: { cpu: 100m, memory: 256Mi }
    limits: { memory: 1Gi }

# One PostgreSQL server in place of Azurite, without a replica or backups.
postgres:
  enabled: false
  # A later major version cannot read this one's files.
  image: docker.io/library/postgres:18
  size: 8Gi
  storageClass: ""
  resources:
    requests: { cpu: 250m, memory: 512Mi }
    limits: { memory: 2Gi }

# The chart makes both of these at installation, and keeps them over upgrades. Tools that only render a chart (Argo CD,
# `helm template`) cannot see the earlier ones, and need secrets of your own.
token:
  # A secret with the HTTP API's bearer token under the key `token`.
  existingSecret: ""
tls:
  # A secret with tls.crt, tls.key and ca.crt. The certificate must be good for both servers and clients.
  # Silos take up a renewed one without a restart.
  existingSecret: ""

# The HTTP API with TLS on port 8443, beside the plain one on 8080.
https:
  enabled: false
  # A secret with tls.crt and tls.key. Without one the chart makes a certificate, and an authority for consoles to trust.
  existingSecret: ""
  # Names and IP addresses for that certificate, beside the Service's and localhost. A change makes a new authority.
  hosts: []

autoscaling:
  enabled: false
  minReplicas: 2
  maxReplicas: 10
  # As a share of what a silo can use: its CPU limit, or silo.threads if that is less. A silo with work is near 100, and one without
  # near 0. A figure above 100, or one for silos with neither a limit nor threads, is a share of the CPU request.
  targetCpuPercent: 60

disruptionBudget:
  enabled: true
  maxUnavailable: 1

networkPolicy:
  enabled: true
  # Who may call the HTTP port (the API and /metrics), beside pods in this namespace labelled essgrid/client: RELEASE.
  # A list of NetworkPolicy peers. `kubectl port-forward` needs no entry.
  httpFrom: []
  # Who else may call the HTTPS port, and that alone.
  httpsFrom: []

telemetry:
  # An OTLP collector for traces, metrics and logs, such as http://collector.monitoring:4317.
  otlpEndpoint: ""
  otlpProtocol: grpc
  # A secret with OTEL_EXPORTER_OTLP_HEADERS under the key `headers`, for a collector that wants a key.
  headersSecret: ""
