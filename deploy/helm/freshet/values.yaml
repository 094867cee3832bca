image:
  # Where you have pushed the image of deploy/Dockerfile.
  repository: freshet
  # Default: the chart's appVersion.
  tag: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

# PostgreSQL and NATS (with JetStream) run elsewhere. For each, give a URL, or a Secret of yours that holds it.
database:
  url: ""
  existingSecret: ""
  key: url
nats:
  url: ""
  existingSecret: ""
  key: url

# Whoever has the token can run commands on the agents. Without a Secret of yours, one is generated and kept.
token:
  existingSecret: ""
  key: token

# For every pod: OTEL_* variables, for instance.
env: []
podAnnotations: {}
podSecurityContext:
  runAsNonRoot: true
  fsGroup: 1000
  fsGroupChangePolicy: OnRootMismatch
  seccompProfile: { type: RuntimeDefault }
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: { drop: [ALL] }

# Each service, and the agents, also take env, volumes, volumeMounts, nodeSelector, tolerations and affinity.
services:
  scheduler:
    replicas: 2
    resources: { requests: { cpu: 500m, memory: 512Mi }, limits: { memory: 4Gi } }
  translator:
    replicas: 2
    resources: { requests: { cpu: 250m, memory: 256Mi }, limits: { memory: 4Gi } }
  work-catalog:
    replicas: 2
    resources: { requests: { cpu: 500m, memory: 256Mi }, limits: { memory: 2Gi } }
  replica-catalog:
    replicas: 2
    resources: { requests: { cpu: 100m, memory: 256Mi }, limits: { memory: 1Gi } }
  gateway:
    # A client must keep to one gateway. The Service sees to that, but most Ingresses pass it by: make yours sticky
    # before you raise this.
    replicas: 1
    resources: { requests: { cpu: 100m, memory: 256Mi }, limits: { memory: 2Gi } }

agents:
  # StatefulSet: `replicas` agents, each with a volume of its own. DaemonSet: one on every node, on `hostPath`.
  kind: StatefulSet
  replicas: 2
  storage:
    size: 50Gi
    className: ""
  # It must exist on each node, and belong to user 1000.
  hostPath: /var/lib/freshet
  # An agent offers its apps its limits, or the whole node where it has none.
  resources: { requests: { cpu: "4", memory: 8Gi }, limits: { cpu: "4", memory: 8Gi } }
  # /dev/shm, for shared-memory drops. It counts towards the memory limit.
  sharedMemory: 2Gi
  # How long an agent that is told to stop may take to finish its apps and hand over its data.
  drainSeconds: 600
