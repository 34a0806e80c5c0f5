# Instances share the fleets among them. More than kafka.partitions can only stand by.
replicas: 2

image:
  repository: minmove
  # Empty for the chart's appVersion.
  tag: ""
  pullPolicy: IfNotPresent
  # Names of Secrets.
  pullSecrets: []

kafka:
  bootstrapServers: kafka:9092
  topicPrefix: minmove
  # Of each topic that minmove has to create. The journal's count cannot change later.
  partitions: 4
  # Client properties that are no secret:
  #   security.protocol: SASL_SSL
  properties: {}
  # Client properties that are read from a Secret:
  #   sasl.jaas.config: {name: minmove-kafka-user, key: sasl.jaas.config}
  secretProperties: {}
  # Names of Secrets to mount at /etc/minmove/NAME, for certificates and key stores.
  secretFiles: []

# avro, json, or confluent, which needs registry.url.
planFormat: avro

registry:
  url: ""
  # USER:PASSWORD, or a bearer token, each from a Secret: {name: ..., key: ...}
  credentials: {}
  token: {}

auth:
  # false lets everything in the cluster read and write.
  enabled: true
  # A Secret with the keys read-token and write-token. Without one, `helm install` makes random
  # tokens, which upgrades keep. Name one under a GitOps tool, or to turn auth on in an upgrade.
  existingSecret: ""

# Ties fleets to their platforms; see docs/connections.md.
connections:
  # The text of the connection file: --set-file connections.file=hosting.yaml
  file: ""
  # Files that it names by a relative path, such as snapshots and scripts: NAME: TEXT
  files: {}
  # Names of Secrets to mount at /etc/minmove/NAME, for tokens and certificates.
  secretFiles: []
  # Lets the pods read what the kubernetes feed needs of this cluster, and change nothing.
  rbac: false

# Stream threads in each instance. A search keeps one busy.
threads: 1
# Other instances that keep a copy of each fleet's state, ready to take over.
standbyReplicas: 1

log:
  format: json
  # How much Kafka and the other libraries may log.
  level: error

service:
  type: ClusterIP
  port: 8080
  annotations: {}

# The state is a copy of what Kafka holds. Without a volume, a new pod first reads it all again.
# To change any of this later, see docs/kubernetes.md.
persistence:
  enabled: true
  size: 10Gi
  # Empty for the cluster's default.
  storageClass: ""

# There is no processor limit: a throttled search is cut short by the clock.
resources:
  requests:
    cpu: "1"
    memory: 2Gi
  limits:
    memory: 2Gi

# The rest of the memory is for the stores and for network buffers.
javaOptions: -XX:MaxRAMPercentage=60 -XX:+ExitOnOutOfMemoryError

podDisruptionBudget:
  enabled: true
  maxUnavailable: 1

podSecurityContext:
  runAsNonRoot: true
  runAsUser: 65532
  runAsGroup: 65532
  fsGroup: 65532
  fsGroupChangePolicy: OnRootMismatch
  seccompProfile:
    type: RuntimeDefault

securityContext:
  readOnlyRootFilesystem: true
  allowPrivilegeEscalation: false
  capabilities:
    drop: [ALL]

# These two need the Prometheus Operator. Their labels are those that your Prometheus selects.
serviceMonitor:
  enabled: false
  interval: 30s
  labels: {}
alerts:
  enabled: false
  labels: {}
  # Records that may wait to be decided before MinmoveLagging fires.
  maxLag: 10000
  # Seconds that the oldest event may wait before MinmoveStalled fires.
  maxWaitSeconds: 120

# A ConfigMap for Grafana's dashboard sidecar.
grafanaDashboard:
  enabled: false
  labels:
    grafana_dashboard: "1"

# Any flag of `minmove run`, and any environment variable in the form that a pod takes.
extraArgs: []
extraEnv: []

serviceAccountName: ""
priorityClassName: ""
podAnnotations: {}
podLabels: {}
nodeSelector: {}
tolerations: []
# Empty to prefer a node of its own for each instance.
affinity: {}
