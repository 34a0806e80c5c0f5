{{- if and .Values.auth.enabled (not .Values.auth.existingSecret) }}
apiVersion: v1
kind: Secret
metadata:
  {{- include "minmove.metadata" (list . "-tokens" dict) | nindent 2 }}
  annotations:
    # Made once, so that an upgrade keeps the tokens and rendering need not ask the cluster.
    helm.sh/hook: pre-install
type: Opaque
data:
  read-token: {{ randAlphaNum 40 | b64enc | quote }}
  write-token: {{ randAlphaNum 40 | b64enc | quote }}
{{- end }}
