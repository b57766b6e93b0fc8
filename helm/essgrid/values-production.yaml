# A starting point for AKS. Replace the registry, the account and the client id with your own.
image:
  repository: example.azurecr.io/essgrid

silo:
  resources:
    requests: { cpu: "8", memory: 16Gi }
    limits: { cpu: "8", memory: 16Gi }

storage:
  accountUrl: https://example.blob.core.windows.net
  clientId: 00000000-0000-0000-0000-000000000000

autoscaling:
  enabled: true
  maxReplicas: 20

networkPolicy:
  httpFrom:
    - namespaceSelector:
        matchLabels:
          kubernetes.io/metadata.name: monitoring

telemetry:
  otlpEndpoint: http://collector.monitoring:4317
