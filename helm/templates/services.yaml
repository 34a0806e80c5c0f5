apiVersion: v1
kind: Service
metadata:
  {{- include "minmove.metadata" (list . "" (dict "app.kubernetes.io/component" "api")) | nindent 2 }}
  {{- with .Values.service.annotations }}
  annotations:
    {{- toYaml . | nindent 4 }}
  {{- end }}
spec:
  type: {{ .Values.service.type }}
  selector:
    {{- include "minmove.selector" . | nindent 4 }}
  ports:
    - name: http
      port: {{ .Values.service.port }}
      targetPort: http
---
# Gives each pod the name by which the others forward requests to it. A pod that is restoring
# some fleets is not ready, yet may hold others, so its name must resolve all the same.
apiVersion: v1
kind: Service
metadata:
  {{- include "minmove.metadata" (list . "-peers" dict) | nindent 2 }}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    {{- include "minmove.selector" . | nindent 4 }}
  ports:
    - name: http
      port: 8080
      targetPort: http
