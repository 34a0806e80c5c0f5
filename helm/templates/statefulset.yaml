{{- if .Release.IsUpgrade }}{{ include "minmove.checkVolume" . }}{{ end }}
{{- /* An upgrade with --reuse-values may lack the values that are newer than its install. */}}
{{- $connections := .Values.connections | default dict }}
{{- $secrets := concat .Values.kafka.secretFiles ($connections.secretFiles | default list) | uniq }}
{{- $annotations := deepCopy (.Values.podAnnotations | default dict) }}
{{- if $connections.file }}
{{- /* The file is read at start, so a change must restart the pods. */}}
{{- $_ := set $annotations "checksum/connections" (sha256sum $connections.file) }}
{{- end }}
apiVersion: apps/v1
kind: StatefulSet
metadata:
  {{- include "minmove.metadata" (list . "" dict) | nindent 2 }}
spec:
  serviceName: {{ include "minmove.name" . }}-peers
  replicas: {{ .Values.replicas }}
  # No pod's start waits for another's readiness, and the first rebalance sees them all.
  podManagementPolicy: Parallel
  # In an update, this lets the standbys of a new pod catch up before the next pod goes.
  minReadySeconds: 15
  selector:
    matchLabels:
      {{- include "minmove.selector" . | nindent 6 }}
  template:
    metadata:
      labels:
        {{- merge (include "minmove.labels" . | fromYaml) .Values.podLabels | toYaml | nindent 8 }}
      {{- with $annotations }}
      annotations:
        {{- toYaml . | nindent 8 }}
      {{- end }}
    spec:
      # A Service named minmove would otherwise set MINMOVE_PORT to tcp://ADDRESS.
      enableServiceLinks: false
      automountServiceAccountToken: {{ not (empty $connections.file) | and (not (empty (include "minmove.serviceAccount" .))) }}
      {{- with include "minmove.serviceAccount" . }}
      serviceAccountName: {{ quote . }}
      {{- end }}
      terminationGracePeriodSeconds: 45
      securityContext:
        {{- toYaml .Values.podSecurityContext | nindent 8 }}
      {{- range $field, $value := pick .Values "priorityClassName" "nodeSelector" "tolerations" "affinity" }}
      {{- if $value }}
      {{- dict $field $value | toYaml | nindent 6 }}
      {{- end }}
      {{- end }}
      {{- if not .Values.affinity }}
      affinity:
        podAntiAffinity:
          preferredDuringSchedulingIgnoredDuringExecution:
            - weight: 100
              podAffinityTerm:
                topologyKey: kubernetes.io/hostname
                labelSelector:
                  matchLabels:
                    {{- include "minmove.selector" . | nindent 20 }}
      {{- end }}
      {{- with .Values.image.pullSecrets }}
      imagePullSecrets:
        {{- range . }}
        - name: {{ quote . }}
        {{- end }}
      {{- end }}
      containers:
        - name: minmove
          image: {{ printf "%s:%s" .Values.image.repository (.Values.image.tag | default .Chart.AppVersion) | quote }}
          imagePullPolicy: {{ .Values.image.pullPolicy }}
          args: {{ prepend .Values.extraArgs "run" | toJson }}
          env:
            {{- include "minmove.env" . | nindent 12 }}
          ports:
            - name: http
              containerPort: 8080
          # Restoring counts as live, so no probe cuts a long restore short.
          startupProbe:
            httpGet: {path: /health/liveness, port: http}
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 90
          livenessProbe:
            httpGet: {path: /health/liveness, port: http}
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 3
          # A rebalance touches every instance at once; a short one must not empty the Service.
          readinessProbe:
            httpGet: {path: /health/readiness, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
            failureThreshold: 4
          # A daemon that refuses to start says why in its last line.
          terminationMessagePolicy: FallbackToLogsOnError
          resources:
            {{- toYaml .Values.resources | nindent 12 }}
          securityContext:
            {{- toYaml .Values.securityContext | nindent 12 }}
          volumeMounts:
            - name: state
              mountPath: /var/lib/minmove
            # RocksDB and the compression codecs unpack their native code here, and run it.
            - name: tmp
              mountPath: /tmp
            {{- if $connections.file }}
            - name: connections
              mountPath: /etc/minmove-connections
              readOnly: true
            {{- end }}
            {{- range $index, $name := $secrets }}
            - name: secret-{{ $index }}
              mountPath: /etc/minmove/{{ $name }}
              readOnly: true
            {{- end }}
      volumes:
        - name: tmp
          emptyDir: {}
        {{- if not .Values.persistence.enabled }}
        - name: state
          emptyDir: {}
        {{- end }}
        {{- if $connections.file }}
        - name: connections
          configMap:
            name: {{ include "minmove.name" . }}-connections
            # 0555, as an executor's script may be among them.
            defaultMode: 365
        {{- end }}
        {{- range $index, $name := $secrets }}
        - name: secret-{{ $index }}
          secret:
            secretName: {{ quote $name }}
        {{- end }}
  {{- if .Values.persistence.enabled }}
  # Kubernetes refuses any change to these, so they carry no label that an upgrade would alter.
  volumeClaimTemplates:
    - metadata:
        name: state
      spec:
        accessModes: [ReadWriteOnce]
        {{- with .Values.persistence.storageClass }}
        storageClassName: {{ quote . }}
        {{- end }}
        resources:
          requests:
            storage: {{ .Values.persistence.size | quote }}
  {{- end }}
