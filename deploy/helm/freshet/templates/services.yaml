{{- range $service, $own := .Values.services }}
{{- $context := dict "root" $ "service" $service "own" $own }}
{{- $name := printf "%s-%s" (include "freshet.name" $) $service }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ $name }}
  labels:
    {{- include "freshet.labels" $context | nindent 4 }}
spec:
  replicas: {{ $own.replicas }}
  selector:
    matchLabels:
      {{- include "freshet.selector" $context | nindent 6 }}
  template:
    metadata:
      {{- include "freshet.podMetadata" $context | nindent 6 }}
    spec:
      {{- include "freshet.pod" $context | nindent 6 }}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              {{- include "freshet.selector" $context | nindent 14 }}
      containers:
        - {{ include "freshet.container" $context | indent 10 | trim }}
          env:
            {{- include "freshet.env" $context | trim | nindent 12 }}
          volumeMounts:
            - { name: tmp, mountPath: /tmp }
            {{- with $own.volumeMounts }}
            {{- toYaml . | nindent 12 }}
            {{- end }}
      volumes:
        - { name: tmp, emptyDir: {} }
        {{- with $own.volumes }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
---
apiVersion: v1
kind: Service
metadata:
  name: {{ $name }}
  labels:
    {{- include "freshet.labels" $context | nindent 4 }}
spec:
  {{- if eq $service "gateway" }}
  # A gateway keeps the templates of /gen_pgt in its own memory, so /gen_pg must reach the same one.
  sessionAffinity: ClientIP
  {{- end }}
  selector:
    {{- include "freshet.selector" $context | nindent 4 }}
  ports:
    - name: {{ eq $service "gateway" | ternary "http" "grpc" }}
      port: {{ include "freshet.port" $service }}
{{- if gt (int $own.replicas) 1 }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: {{ $name }}
  labels:
    {{- include "freshet.labels" $context | nindent 4 }}
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      {{- include "freshet.selector" $context | nindent 6 }}
{{- end }}
{{- end }}
