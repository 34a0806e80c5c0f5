{{/* A quantity in whole kilobytes. Kubernetes writes 1.5Gi back as 1536Mi, so texts cannot be compared. */}}
{{- define "minmove.kilobytes" -}}
{{- $bytes := dict "m" 1e-3 "" 1.0 "k" 1e3 "M" 1e6 "G" 1e9 "T" 1e12 "P" 1e15
  "Ki" 1024.0 "Mi" 1048576.0 "Gi" 1073741824.0 "Ti" 1099511627776.0 "Pi" 1125899906842624.0 -}}
{{ divf (mulf (regexFind "^[0-9.]+" .) (get $bytes (regexFind "[a-zA-Z]*$" .))) 1000 | int64 }}
{{- end }}

{{/* Stops an upgrade that Kubernetes would refuse halfway, before anything is changed. */}}
{{- define "minmove.checkVolume" -}}
{{- $name := include "minmove.name" . }}
{{- with lookup "apps/v1" "StatefulSet" .Release.Namespace $name }}
{{- $installed := "" }}
{{- range .spec.volumeClaimTemplates }}
{{- $installed = list (include "minmove.kilobytes" .spec.resources.requests.storage) (.spec.storageClassName | default "") | join " " }}
{{- end }}
{{- $wanted := "" }}
{{- if $.Values.persistence.enabled }}
{{- $wanted = list (include "minmove.kilobytes" $.Values.persistence.size) $.Values.persistence.storageClass | join " " }}
{{- end }}
{{- if ne $installed $wanted }}
{{- fail (printf "Kubernetes cannot change the persistence values of a StatefulSet, so nothing was upgraded. Run 'kubectl --namespace %s delete statefulset %s --cascade=orphan', which leaves the pods running, and upgrade again. Volumes that exist stay as they are: docs/kubernetes.md says how to replace them." $.Release.Namespace $name) }}
{{- end }}
{{- end }}
{{- end }}
