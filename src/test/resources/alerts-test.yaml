# For `promtool test rules`, beside the chart's rules for the release prod in the namespace ops.
# A series has one value a minute.
rule_files: [rules.yaml]
tests:
  - name: one pod stays unready, and the other only restarts
    interval: 1m
    input_series:
      - series: 'minmove_ready{namespace="ops", job="prod-minmove", pod="a"}'
        values: 1 0x14 1
      - series: 'minmove_ready{namespace="ops", job="prod-minmove", pod="b"}'
        values: 1 0x3 1x12
    alert_rule_test:
      - {eval_time: 10m, alertname: MinmoveNotReady}
      - eval_time: 12m
        alertname: MinmoveNotReady
        exp_alerts:
          - exp_labels: {namespace: ops, pod: a, severity: warning}
            exp_annotations:
              summary: a has not been ready for 10 minutes. Its log says what it waits for.
      - {eval_time: 16m, alertname: MinmoveNotReady}
  - name: events wait ever longer, and are then decided
    interval: 1m
    input_series:
      - series: 'minmove_oldest_waiting_event_seconds{namespace="ops", job="prod-minmove", pod="a"}'
        values: 0+60x12 0
      - series: 'minmove_oldest_waiting_event_seconds{namespace="ops", job="prod-minmove", pod="b"}'
        values: 0x13
    alert_rule_test:
      - {eval_time: 7m, alertname: MinmoveStalled}
      - eval_time: 9m
        alertname: MinmoveStalled
        exp_alerts:
          - exp_labels: {namespace: ops, severity: critical}
            exp_annotations:
              summary: Events wait and are not decided. The log says what holds them up.
      - {eval_time: 13m, alertname: MinmoveStalled}
  - name: the last instance goes
    interval: 1m
    input_series:
      - series: 'minmove_fleets{namespace="ops", job="prod-minmove"}'
        values: 3x4 stale
    alert_rule_test:
      - {eval_time: 9m, alertname: MinmoveDown}
      - eval_time: 11m
        alertname: MinmoveDown
        exp_alerts:
          - exp_labels: {namespace: ops, job: prod-minmove, severity: critical}
            exp_annotations:
              summary: No minmove instance answers, so no fleet is being repaired.
  - name: the input piles up
    interval: 1m
    input_series:
      - series: 'minmove_lag_records{namespace="ops", job="prod-minmove", topic="events"}'
        values: 0 20000x12
      - series: 'minmove_lag_records{namespace="ops", job="prod-minmove", topic="journal"}'
        values: 9000x13
    alert_rule_test:
      - {eval_time: 10m, alertname: MinmoveLagging}
      - eval_time: 12m
        alertname: MinmoveLagging
        exp_alerts:
          - exp_labels: {namespace: ops, topic: events, severity: warning}
            exp_annotations:
              summary: minmove is behind with its events. Add threads or instances.
  - name: a feed fails
    interval: 1m
    input_series:
      - series: 'minmove_connection_up{namespace="ops", job="prod-minmove", fleet="web", role="feed", name="prometheus"}'
        values: 1 0x8 1
    alert_rule_test:
      - {eval_time: 5m, alertname: MinmoveConnectionDown}
      - eval_time: 7m
        alertname: MinmoveConnectionDown
        exp_alerts:
          - exp_labels: {namespace: ops, fleet: web, role: feed, name: prometheus, severity: warning}
            exp_annotations:
              summary: The feed prometheus of fleet web is failing. The dashboard has its last error.
      - {eval_time: 10m, alertname: MinmoveConnectionDown}
  - name: an overload lasts
    interval: 1m
    input_series:
      - series: 'minmove_overloaded_servers{namespace="ops", job="prod-minmove", fleet="web"}'
        values: 0 2x20
    alert_rule_test:
      - {eval_time: 15m, alertname: MinmoveFleetOverloaded}
      - eval_time: 17m
        alertname: MinmoveFleetOverloaded
        exp_alerts:
          - exp_labels: {namespace: ops, fleet: web, severity: warning}
            exp_annotations:
              summary: Fleet web has had servers over capacity for 15 minutes.
  - name: a fleet is beyond repair
    interval: 1m
    input_series:
      - series: 'minmove_unresolved{namespace="ops", job="prod-minmove", fleet="web"}'
        values: 0 1x9
    alert_rule_test:
      - {eval_time: 5m, alertname: MinmoveFleetUnrepairable}
      - eval_time: 7m
        alertname: MinmoveFleetUnrepairable
        exp_alerts:
          - exp_labels: {namespace: ops, fleet: web, severity: critical}
            exp_annotations:
              summary: Moves alone cannot repair fleet web. See its scaling advice.
  - name: a plan runs on
    interval: 1m
    input_series:
      - series: 'minmove_active_plan_age_seconds{namespace="ops", job="prod-minmove", fleet="web"}'
        values: 0+60x14
    alert_rule_test:
      - {eval_time: 10m, alertname: MinmovePlanStalled}
      - eval_time: 13m
        alertname: MinmovePlanStalled
        exp_alerts:
          - exp_labels: {namespace: ops, fleet: web, severity: warning}
            exp_annotations:
              summary: The plan of fleet web has run for 10 minutes. Check the automation.
  - name: a plan expires
    interval: 1m
    input_series:
      - series: 'minmove_notices_total{namespace="ops", job="prod-minmove", type="PLAN_EXPIRED"}'
        values: 0x4 1x40
    alert_rule_test:
      - {eval_time: 4m, alertname: MinmovePlanExpired}
      - eval_time: 6m
        alertname: MinmovePlanExpired
        exp_alerts:
          - exp_labels: {namespace: ops, severity: warning}
            exp_annotations:
              summary: Nobody reported on a plan, and it expired. Check the automation.
      - {eval_time: 40m, alertname: MinmovePlanExpired}
  - name: nobody approves
    interval: 1m
    input_series:
      - series: 'minmove_plans_awaiting_approval{namespace="ops", job="prod-minmove", fleet="web"}'
        values: 0 1x9
    alert_rule_test:
      - {eval_time: 5m, alertname: MinmovePlanAwaitsApproval}
      - eval_time: 7m
        alertname: MinmovePlanAwaitsApproval
        exp_alerts:
          - exp_labels: {namespace: ops, fleet: web, severity: warning}
            exp_annotations:
              summary: A plan for fleet web is waiting for approval.
  - name: an event is rejected
    interval: 1m
    input_series:
      - series: 'minmove_rejected_events_total{namespace="ops", job="prod-minmove", stage="intake"}'
        values: 0x4 1x20
    alert_rule_test:
      - {eval_time: 4m, alertname: MinmoveEventsRejected}
      - eval_time: 6m
        alertname: MinmoveEventsRejected
        exp_alerts:
          - exp_labels: {namespace: ops, stage: intake, severity: warning}
            exp_annotations:
              summary: Events are being rejected. The dashboard gives the reasons.
      - {eval_time: 20m, alertname: MinmoveEventsRejected}
  - name: a search fails
    interval: 1m
    input_series:
      - series: 'minmove_notices_total{namespace="ops", job="prod-minmove", type="SEARCH_FAILED"}'
        values: 0x4 1x9
    alert_rule_test:
      - {eval_time: 4m, alertname: MinmoveSearchFailed}
      - eval_time: 6m
        alertname: MinmoveSearchFailed
        exp_alerts:
          - exp_labels: {namespace: ops, severity: critical}
            exp_annotations:
              summary: A search failed or its repair was unsafe, so nothing was published.
  - name: one fleet could not lose a rack, and the other could
    interval: 1m
    input_series:
      - series: 'minmove_survives{namespace="ops", job="prod-minmove", fleet="web"}'
        values: 1 0x40
      - series: 'minmove_survives{namespace="ops", job="prod-minmove", fleet="db"}'
        values: 1x41
    alert_rule_test:
      - {eval_time: 30m, alertname: MinmoveFleetFragile}
      - eval_time: 32m
        alertname: MinmoveFleetFragile
        exp_alerts:
          - exp_labels: {namespace: ops, fleet: web, severity: warning}
            exp_annotations:
              summary: Fleet web could not take the loss that its policy asks it to survive. Add servers.
