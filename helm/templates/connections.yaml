{{- with (.Values.connections).file }}
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "minmove.metadata" (list $ "-connections" dict) | nindent 2 }}
data:
  {{- merge (dict "connections.yaml" .) ($.Values.connections.files | default dict) | toYaml | nindent 2 }}
{{- end }}
