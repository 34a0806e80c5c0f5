{{- define "minmove.env" -}}
- name: POD_NAME
  valueFrom:
    fieldRef:
      fieldPath: metadata.name
- name: JAVA_TOOL_OPTIONS
  value: {{ .Values.javaOptions | quote }}
{{- $settings := dict
  "HOST" "0.0.0.0"
  "PORT" 8080
  "DATA_DIR" "/var/lib/minmove"
  "INSTANCE_ID" (printf "$(POD_NAME).%s" .Release.Namespace)
  "ADVERTISED_ADDRESS" (printf "$(POD_NAME).%s-peers.%s.svc" (include "minmove.name" .) .Release.Namespace)
  "BOOTSTRAP_SERVERS" .Values.kafka.bootstrapServers
  "TOPIC_PREFIX" .Values.kafka.topicPrefix
  "PARTITIONS" .Values.kafka.partitions
  "PLAN_FORMAT" .Values.planFormat
  "THREADS" .Values.threads
  "STANDBY_REPLICAS" .Values.standbyReplicas
  "LOG_FORMAT" .Values.log.format
  "LOG_LEVEL" .Values.log.level }}
{{- with .Values.registry.url }}{{ $_ := set $settings "REGISTRY_URL" . }}{{ end }}
{{- if (.Values.connections).file }}{{ $_ := set $settings "CONNECT" "/etc/minmove-connections/connections.yaml" }}{{ end }}
{{- if not .Values.auth.enabled }}{{ $_ := set $settings "ALLOW_UNAUTHENTICATED" true }}{{ end }}
{{- range $name, $value := $settings }}
- name: MINMOVE_{{ $name }}
  value: {{ $value | quote }}
{{- end }}
{{- range $property, $value := .Values.kafka.properties }}
- name: {{ include "minmove.kafkaVariable" $property }}
  {{- /* Helm reads numbers as floats, and quote alone would make 2000000 "2e+06". */}}
  value: {{ ternary $value (toJson $value) (kindIs "string" $value) | quote }}
{{- end }}
{{- range $property, $source := .Values.kafka.secretProperties }}
{{ include "minmove.fromSecret" (list (include "minmove.kafkaVariable" $property) $source) }}
{{- end }}
{{- with .Values.registry.credentials }}
{{ include "minmove.fromSecret" (list "MINMOVE_REGISTRY_USER_INFO" .) }}
{{- end }}
{{- with .Values.registry.token }}
{{ include "minmove.fromSecret" (list "MINMOVE_REGISTRY_TOKEN" .) }}
{{- end }}
{{- if .Values.auth.enabled }}
{{- $secret := include "minmove.tokenSecret" . }}
{{ include "minmove.fromSecret" (list "MINMOVE_READ_TOKEN" (dict "name" $secret "key" "read-token")) }}
{{ include "minmove.fromSecret" (list "MINMOVE_WRITE_TOKEN" (dict "name" $secret "key" "write-token")) }}
{{- end }}
{{- with .Values.extraEnv }}
{{ toYaml . }}
{{- end }}
{{- end }}
