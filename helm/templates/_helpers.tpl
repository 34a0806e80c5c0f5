{{/* A StatefulSet's name may have 52 characters, as Kubernetes adds a hash to it in a label. */}}
{{- define "minmove.name" -}}
{{- $name := ternary .Release.Name (printf "%s-minmove" .Release.Name) (contains "minmove" .Release.Name) -}}
{{- $name | replace "." "-" | trunc 52 | trimSuffix "-" -}}
{{- end }}

{{- define "minmove.selector" -}}
app.kubernetes.io/name: minmove
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{- define "minmove.labels" -}}
{{ include "minmove.selector" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
helm.sh/chart: {{ printf "%s-%s" .Chart.Name .Chart.Version | replace "+" "_" }}
{{- end }}

{{/* Takes the root context, a suffix for the name, and further labels. */}}
{{- define "minmove.metadata" -}}
{{- $root := index . 0 -}}
name: {{ include "minmove.name" $root }}{{ index . 1 }}
namespace: {{ $root.Release.Namespace | quote }}
labels:
  {{- merge (include "minmove.labels" $root | fromYaml) (index . 2) | toYaml | nindent 2 }}
{{- end }}

{{- define "minmove.tokenSecret" -}}
{{ .Values.auth.existingSecret | default (printf "%s-tokens" (include "minmove.name" .)) }}
{{- end }}

{{/* Empty for the namespace's default account. */}}
{{- define "minmove.serviceAccount" -}}
{{ .Values.serviceAccountName | default (ternary (include "minmove.name" .) "" (not (empty (.Values.connections).rbac))) }}
{{- end }}

{{/* The variable from which minmove reads a Kafka client property. */}}
{{- define "minmove.kafkaVariable" -}}
MINMOVE_KAFKA_{{ . | replace "_" "__" | replace "-" "___" | replace "." "_" | upper }}
{{- end }}

{{/* Takes a variable's name and the name and key of a Secret. */}}
{{- define "minmove.fromSecret" -}}
- name: {{ index . 0 }}
  valueFrom:
    secretKeyRef:
      name: {{ (index . 1).name | quote }}
      key: {{ (index . 1).key | quote }}
{{- end }}
