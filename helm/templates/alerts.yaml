{{- if .Values.alerts.enabled }}
{{- $own := printf "namespace=%q, job=%q" .Release.Namespace (include "minmove.name" .) }}
{{- $fleet := "{{ $labels.fleet }}" }}
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  {{- include "minmove.metadata" (list . "" .Values.alerts.labels) | nindent 2 }}
spec:
  groups:
    - name: minmove
      rules:
        - alert: MinmoveDown
          expr: absent(minmove_fleets{ {{- $own -}} })
          for: 5m
          labels: {severity: critical}
          annotations:
            summary: No minmove instance answers, so no fleet is being repaired.
        - alert: MinmoveNotReady
          expr: min by (namespace, pod) (minmove_ready{ {{- $own -}} }) == 0
          for: 10m
          labels: {severity: warning}
          annotations:
            summary: {{ "{{ $labels.pod }} has not been ready for 10 minutes. Its log says what it waits for." | quote }}
        - alert: MinmoveStalled
          expr: max by (namespace) (minmove_oldest_waiting_event_seconds{ {{- $own -}} }) > {{ .Values.alerts.maxWaitSeconds | default 120 | int64 }}
          for: 5m
          labels: {severity: critical}
          annotations:
            summary: Events wait and are not decided. The log says what holds them up.
        - alert: MinmoveLagging
          expr: max by (namespace, topic) (minmove_lag_records{ {{- $own -}} }) > {{ int64 .Values.alerts.maxLag }}
          for: 10m
          labels: {severity: warning}
          annotations:
            summary: minmove is behind with its events. Add threads or instances.
        - alert: MinmoveConnectionDown
          expr: max by (namespace, fleet, role, name) (minmove_connection_up{ {{- $own -}} }) == 0
          for: 5m
          labels: {severity: warning}
          annotations:
            summary: The {{ "{{ $labels.role }} {{ $labels.name }}" }} of fleet {{ $fleet }} is failing. The dashboard has its last error.
        - alert: MinmoveFleetOverloaded
          expr: max by (namespace, fleet) (minmove_overloaded_servers{ {{- $own -}} }) > 0
          for: 15m
          labels: {severity: warning}
          annotations:
            summary: Fleet {{ $fleet }} has had servers over capacity for 15 minutes.
        - alert: MinmoveFleetUnrepairable
          expr: max by (namespace, fleet) (minmove_unresolved{ {{- $own -}} }) > 0
          for: 5m
          labels: {severity: critical}
          annotations:
            summary: Moves alone cannot repair fleet {{ $fleet }}. See its scaling advice.
        - alert: MinmoveFleetFragile
          expr: min by (namespace, fleet) (minmove_survives{ {{- $own -}} }) == 0
          for: 30m
          labels: {severity: warning}
          annotations:
            summary: Fleet {{ $fleet }} could not take the loss that its policy asks it to survive. Add servers.
        - alert: MinmovePlanStalled
          expr: max by (namespace, fleet) (minmove_active_plan_age_seconds{ {{- $own -}} }) > 600
          for: 1m
          labels: {severity: warning}
          annotations:
            summary: The plan of fleet {{ $fleet }} has run for 10 minutes. Check the automation.
        - alert: MinmovePlanExpired
          expr: sum by (namespace) (increase(minmove_notices_total{ {{- $own }}, type="PLAN_EXPIRED"}[30m])) > 0
          labels: {severity: warning}
          annotations:
            summary: Nobody reported on a plan, and it expired. Check the automation.
        - alert: MinmovePlanAwaitsApproval
          expr: max by (namespace, fleet) (minmove_plans_awaiting_approval{ {{- $own -}} }) > 0
          for: 5m
          labels: {severity: warning}
          annotations:
            summary: A plan for fleet {{ $fleet }} is waiting for approval.
        - alert: MinmoveEventsRejected
          expr: sum by (namespace, stage) (increase(minmove_rejected_events_total{ {{- $own -}} }[10m])) > 0
          labels: {severity: warning}
          annotations:
            summary: Events are being rejected. The dashboard gives the reasons.
        - alert: MinmoveSearchFailed
          expr: sum by (namespace) (increase(minmove_notices_total{ {{- $own }}, type="SEARCH_FAILED"}[30m])) > 0
          labels: {severity: critical}
          annotations:
            summary: A search failed or its repair was unsafe, so nothing was published.
{{- end }}
