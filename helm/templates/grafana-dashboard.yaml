{{- if .Values.grafanaDashboard.enabled }}
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "minmove.metadata" (list . "-dashboard" .Values.grafanaDashboard.labels) | nindent 2 }}
data:
  minmove.json: |-
    {{- .Files.Get "files/dashboard.json" | nindent 4 }}
{{- end }}
