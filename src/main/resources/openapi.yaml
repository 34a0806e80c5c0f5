openapi: 3.1.0
info:
  title: minmove
  version: "1"
  description: |
    Send events, read fleets and their plans, and ask for repairs. Any instance answers for any
    fleet. Bodies are read whatever their content type, up to 32 MiB. Later versions may add fields
    and enum values. Tokens are needed only if the daemon was given any.
servers:
  - url: /
security:
  - readToken: []
  - writeToken: []
paths:
  /api/v1/events:
    post:
      operationId: sendEvents
      summary: Write events to the input topic, all of them or none
      security: [writeToken: []]
      parameters:
        - {name: fleet, in: query, schema: {type: string}, description: "For events that name no fleet, and for a snapshot."}
        - {name: source, in: query, schema: {type: string}, description: "For events that name no source, so that other producers do not end their batch."}
        - $ref: "#/components/parameters/loads"
        - $ref: "#/components/parameters/cpuOvercommit"
        - $ref: "#/components/parameters/resources"
        - $ref: "#/components/parameters/decimalMark"
      requestBody: {$ref: "#/components/requestBodies/Events"}
      responses:
        "202": {$ref: "#/components/responses/Accepted"}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/fleets:
    get:
      operationId: listFleets
      summary: The fleets of all instances, by id
      responses:
        "200": {description: The fleets., content: {application/json: {schema: {$ref: "#/components/schemas/Fleets"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/fleets/{id}:
    get:
      operationId: getSnapshot
      summary: The servers, the groups, and the jobs where they are now
      parameters: [$ref: "#/components/parameters/id"]
      responses:
        "200": {description: A snapshot that `solve` reads., content: {application/json: {schema: {$ref: "#/components/schemas/Snapshot"}}}}
        default: {$ref: "#/components/responses/Error"}
    delete:
      operationId: removeFleet
      summary: Write FleetRemoved, which withdraws the fleet's plan and frees its state
      description: Its plans and notices stay readable. Its next event starts it afresh.
      security: [writeToken: []]
      parameters: [$ref: "#/components/parameters/id"]
      responses:
        "202": {$ref: "#/components/responses/Accepted"}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/fleets/{id}/status:
    get:
      operationId: getStatus
      summary: What is wrong, what is being done, and the advice that stands
      parameters: [$ref: "#/components/parameters/id"]
      responses:
        "200": {description: The status., content: {application/json: {schema: {$ref: "#/components/schemas/Status"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/fleets/{id}/servers:
    get:
      operationId: listServers
      summary: Servers with their loads, worst first
      parameters:
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/q"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/sliceLimit"
      responses:
        "200": {description: The servers., content: {application/json: {schema: {$ref: "#/components/schemas/ServerSlice"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/fleets/{id}/jobs:
    get:
      operationId: listJobs
      summary: Jobs with their loads and places
      parameters:
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/q"
        - {name: server, in: query, schema: {type: string}, description: Only the jobs on this server.}
        - {name: group, in: query, schema: {type: string}, description: Only the members of this group.}
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/sliceLimit"
      responses:
        "200": {description: The jobs., content: {application/json: {schema: {$ref: "#/components/schemas/JobSlice"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/fleets/{id}/jobs/{job}:
    get:
      operationId: explainJob
      summary: A job's rules, why it may not move, and where it could go now
      parameters:
        - $ref: "#/components/parameters/id"
        - {name: job, in: path, required: true, schema: {type: string}, description: "The job's id, percent-encoded."}
        - {name: q, in: query, schema: {type: string}, description: Try it only on the servers whose id or name contains this.}
      responses:
        "200": {description: The explanation., content: {application/json: {schema: {$ref: "#/components/schemas/JobFreedom"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/fleets/{id}/groups:
    get:
      operationId: listGroups
      summary: Groups, the broken and the relaxed first
      parameters:
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/q"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/sliceLimit"
      responses:
        "200": {description: The groups., content: {application/json: {schema: {$ref: "#/components/schemas/GroupSlice"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/fleets/{id}/plans:
    get:
      operationId: listPlans
      summary: Published plans, newest first
      parameters:
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/pageLimit"
        - $ref: "#/components/parameters/before"
        - $ref: "#/components/parameters/after"
        - $ref: "#/components/parameters/brief"
      responses:
        "200": {description: The plans., content: {application/json: {schema: {$ref: "#/components/schemas/PlanPage"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/fleets/{id}/plans/{plan}/progress:
    get:
      operationId: getProgress
      summary: The moves of the active plan or the proposal, in order, and how far each has come
      description: Any other plan gives 409.
      parameters:
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/plan"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/sliceLimit"
      responses:
        "200": {description: The moves., content: {application/json: {schema: {$ref: "#/components/schemas/MoveSlice"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/fleets/{id}/plans/{plan}/approve:
    post:
      operationId: approvePlan
      summary: Write PlanApproved for the plan that awaits approval
      description: Any other plan gives 409. The outcome is a notice, PLAN_ACTIVE or APPROVAL_STALE.
      security: [writeToken: []]
      parameters: [$ref: "#/components/parameters/id", $ref: "#/components/parameters/plan"]
      responses:
        "202": {$ref: "#/components/responses/Accepted"}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/fleets/{id}/plans/{plan}/reject:
    post:
      operationId: rejectPlan
      summary: Write PlanRejected for the plan that awaits approval
      description: Any other plan gives 409.
      security: [writeToken: []]
      parameters: [$ref: "#/components/parameters/id", $ref: "#/components/parameters/plan"]
      responses:
        "202": {$ref: "#/components/responses/Accepted"}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/fleets/{id}/notices:
    get:
      operationId: listNotices
      summary: Notices, newest first
      parameters:
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/pageLimit"
        - $ref: "#/components/parameters/before"
        - $ref: "#/components/parameters/after"
        - $ref: "#/components/parameters/brief"
      responses:
        "200": {description: The notices., content: {application/json: {schema: {$ref: "#/components/schemas/NoticePage"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/fleets/{id}/what-if:
    post:
      operationId: whatIf
      summary: The repair that the fleet would need after some events; changes nothing
      description: Events may leave out `fleet`. The fleet's policy applies, and a PolicySet may change it.
      parameters:
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/loads"
        - $ref: "#/components/parameters/cpuOvercommit"
        - $ref: "#/components/parameters/resources"
        - $ref: "#/components/parameters/decimalMark"
      requestBody: {$ref: "#/components/requestBodies/Events"}
      responses:
        "200": {$ref: "#/components/responses/Answer"}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/rejected:
    get:
      operationId: listRejected
      summary: Rejected events, newest first
      parameters:
        - {name: fleet, in: query, schema: {type: string}, description: Only those of this fleet.}
        - $ref: "#/components/parameters/pageLimit"
        - $ref: "#/components/parameters/before"
        - $ref: "#/components/parameters/after"
      responses:
        "200": {description: The events., content: {application/json: {schema: {$ref: "#/components/schemas/RejectedPage"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/solve:
    post:
      operationId: solve
      summary: The verified repair of a snapshot; changes nothing
      parameters:
        - {name: timeLimit, in: query, schema: {type: string, default: 1s}, description: At most 10s.}
        - {name: liveOnly, in: query, schema: {type: boolean, default: false}, description: Stop no job.}
        - {name: maxMovesPerWave, in: query, schema: {type: integer, minimum: 1}}
        - {name: maxMovesPerServer, in: query, schema: {type: integer, minimum: 1}}
        - {name: survive, in: query, schema: {type: string}, description: "`server`, or a label such as `rack`: could the repaired fleet lose any one of them?"}
        - $ref: "#/components/parameters/loads"
        - $ref: "#/components/parameters/cpuOvercommit"
        - $ref: "#/components/parameters/resources"
        - $ref: "#/components/parameters/decimalMark"
      requestBody:
        description: A snapshot as JSON, YAML or CSV, or an export of Proxmox VE, Kubernetes or RVTools.
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/Snapshot"}}
          application/octet-stream: {}
      responses:
        "200": {$ref: "#/components/responses/Answer"}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/connections:
    get:
      operationId: listConnections
      summary: How each feed and executor is doing, wherever it runs
      description: Connections come only from their file. No route adds one or shows its settings.
      parameters:
        - {name: fleet, in: query, schema: {type: string}, description: Only those of this fleet.}
      responses:
        "200": {description: The connections., content: {application/json: {schema: {$ref: "#/components/schemas/Connections"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/readiness:
    get:
      operationId: getReadiness
      summary: Whether the instance that answers is ready, and what it waits for
      description: Always 200. The probe /health/readiness has the same `waitingFor`, and gives 503 while the instance is not ready.
      responses:
        "200": {description: The readiness., content: {application/json: {schema: {$ref: "#/components/schemas/Readiness"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/openapi.yaml:
    get:
      operationId: getDescription
      summary: This description
      security: []
      responses:
        "200": {description: OpenAPI 3.1., content: {application/yaml: {}}}
components:
  securitySchemes:
    readToken: {type: http, scheme: bearer, description: MINMOVE_READ_TOKEN}
    writeToken: {type: http, scheme: bearer, description: MINMOVE_WRITE_TOKEN}
  parameters:
    id: {name: id, in: path, required: true, schema: {type: string}, description: "The fleet, percent-encoded."}
    plan: {name: plan, in: path, required: true, schema: {type: string}, description: "The plan's id, percent-encoded."}
    q: {name: q, in: query, schema: {type: string}, description: "Only those whose id or name contains this, in any letter case."}
    loads: {name: loads, in: query, schema: {type: string, enum: [used, allocated], default: used}, description: Of the guests in a Proxmox export.}
    cpuOvercommit: {name: cpuOvercommit, in: query, schema: {type: number, minimum: 1}, description: Virtual CPUs for each core in a Proxmox or RVTools export.}
    resources: {name: resources, in: query, schema: {type: string}, description: "The columns of a table that are resources, separated by commas."}
    decimalMark: {name: decimalMark, in: query, schema: {type: string, enum: [point, comma]}, description: Of a table whose numbers do not show it.}
    offset: {name: offset, in: query, schema: {type: integer, minimum: 0, default: 0}}
    sliceLimit: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 100}}
    pageLimit: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 500, default: 20}}
    before: {name: before, in: query, schema: {type: string}, description: "A page's `next`, for older items."}
    after: {name: after, in: query, schema: {type: string}, description: "A page's `latest`, for newer items only."}
    brief: {name: brief, in: query, schema: {type: boolean, default: false}, description: "Give plans `moveCount`, their first ten moves, and no `unresolved`."}
  requestBodies:
    Events:
      description: One event, an array, JSON Lines, or a snapshot or platform export, which stands for the events that set it up.
      required: true
      content:
        application/json:
          schema:
            oneOf:
              - $ref: "#/components/schemas/Event"
              - {type: array, items: {$ref: "#/components/schemas/Event"}}
              - $ref: "#/components/schemas/Snapshot"
        application/jsonl: {schema: {type: string}}
        application/octet-stream: {}
  responses:
    Accepted:
      description: The broker has committed the events. The fleet applies them a moment later.
      content:
        application/json:
          schema:
            type: object
            required: [accepted]
            properties:
              accepted: {type: integer}
              warnings: {type: array, items: {type: string}, description: "What the reader assumed, left out or pinned."}
    Answer:
      description: The repair, whether full or partial.
      content: {application/json: {schema: {$ref: "#/components/schemas/Answer"}}}
    Error:
      description: A refusal. 429 and 503 carry Retry-After.
      content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}
  schemas:
    Error:
      type: object
      required: [error]
      properties:
        error:
          type: object
          required: [code, message]
          properties:
            code: {type: string, enum: [invalid, unauthorized, forbidden, read_only, not_found, method_not_allowed, stale, too_large, busy, internal, unavailable]}
            message: {type: string}
            field: {type: string, description: The parameter or field at fault.}
            line: {type: integer, description: Its line in the body.}
    Time: {type: string, format: date-time}
    Names: {type: array, items: {type: string}}
    Labels: {type: object, additionalProperties: {type: string}}
    Amounts: {type: object, additionalProperties: {type: number}, description: By resource.}
    Quantities:
      description: Amounts by resource, or one amount of the resource `load`. "500m" and "4Gi" are amounts too.
      type: [object, number, string]
      additionalProperties: {type: [number, string]}
    ServerState: {type: string, enum: [ACTIVE, CORDONED, DRAINING, DOWN]}
    RepairStatus: {type: string, enum: [OPTIMAL, FEASIBLE, INFEASIBLE, UNKNOWN]}
    Event:
      description: docs/events.md says which fields each type takes. A field that is absent keeps its value.
      type: object
      required: [type]
      allOf:
        - $ref: "#/components/schemas/ServerFields"
        - $ref: "#/components/schemas/JobFields"
        - $ref: "#/components/schemas/GroupFields"
        - $ref: "#/components/schemas/Policy"
      properties:
        fleet: {type: string}
        type: {type: string, enum: [ServerSet, ServerRemoved, JobSet, JobRemoved, LoadChanged, LoadsChanged, MoveCompleted, MoveFailed, PlanApproved, PlanRejected, PolicySet, Tick, GroupSet, GroupRemoved, UnseenRemoved, FleetRemoved, MoveProgressed]}
        time: {$ref: "#/components/schemas/Time"}
        id: {type: string, description: A retry with the same id is dropped.}
        more: {type: boolean, description: "Apply, but do not plan yet."}
        source: {type: string, description: The producer. A batch belongs to its source.}
        job: {type: string}
        group: {type: string}
        loads: {type: object, additionalProperties: {$ref: "#/components/schemas/Quantities"}}
        plan: {type: string}
        since: {$ref: "#/components/schemas/Time"}
        force: {type: boolean, description: "UnseenRemoved may remove every server, or most of the jobs."}
    ServerFields:
      type: object
      properties:
        capacity: {$ref: "#/components/schemas/Quantities"}
        state: {$ref: "#/components/schemas/ServerState"}
        labels: {$ref: "#/components/schemas/Labels"}
        reserved: {$ref: "#/components/schemas/Quantities"}
        overcommit: {$ref: "#/components/schemas/Quantities"}
        taints: {$ref: "#/components/schemas/Names"}
        name: {type: string, description: Shown beside the id.}
    JobFields:
      type: object
      properties:
        load: {$ref: "#/components/schemas/Quantities"}
        server: {type: string}
        pinned: {type: boolean}
        moveCost: {type: integer, minimum: 1}
        antiAffinity: {type: string}
        requires: {$ref: "#/components/schemas/Labels"}
        tolerates: {$ref: "#/components/schemas/Names"}
        requiresAny: {type: object, additionalProperties: {$ref: "#/components/schemas/Names"}}
        forbids: {type: object, additionalProperties: {$ref: "#/components/schemas/Names"}}
        migration: {type: string, enum: [LIVE, RESTART, ANY]}
        priority: {type: integer}
        groups: {$ref: "#/components/schemas/Names"}
        name: {type: string, description: Shown beside the id.}
    GroupFields:
      type: object
      properties:
        maxPer: {type: object, additionalProperties: {type: integer, minimum: 1}, description: "By label, or for `server`."}
        together: {type: boolean}
        maxMoving: {type: [integer, string], description: "At least 1, or `none`."}
        soft: {type: boolean}
    Policy:
      description: Durations read like 500ms or 15m, and numbers are fractions of capacity.
      type: object
      properties:
        execution: {type: string, enum: [CONFIRMED, ASSUMED, SHADOW]}
        approval: {type: boolean}
        timeLimit: {type: string}
        triggerAt: {$ref: "#/components/schemas/Thresholds"}
        repairTo: {$ref: "#/components/schemas/Thresholds"}
        holdFor: {type: string}
        jobCooldown: {type: string}
        planTimeout: {type: string}
        allowStops: {type: boolean}
        maxMovesPerWave: {type: integer, description: 0 for no limit.}
        maxMovesPerServer: {type: integer, description: 0 for no limit.}
        batchTimeout: {type: string}
        silentAfter: {type: string}
        serverTypes: {type: array, items: {$ref: "#/components/schemas/ServerType"}}
        scaleInBelow: {type: number}
        scaleInAfter: {type: string}
        scaleInHeadroom: {type: number}
        quietHours: {type: array, items: {$ref: "#/components/schemas/QuietHours"}}
        survive: {type: string, description: "`server`, or a label such as `rack`. Empty for none."}
    Thresholds:
      description: One fraction for every resource, or a map in which those not named have 1.
      type: [number, object]
      additionalProperties: {type: number}
    QuietHours:
      type: object
      required: [from, to, zone]
      properties:
        from: {type: string, description: "Such as 08:00."}
        to: {type: string}
        zone: {type: string, description: Such as Europe/Berlin.}
        days: {$ref: "#/components/schemas/Names"}
    ServerType:
      type: object
      required: [name, capacity]
      properties:
        name: {type: string}
        capacity: {$ref: "#/components/schemas/Quantities"}
        labels: {$ref: "#/components/schemas/Labels"}
        reserved: {$ref: "#/components/schemas/Quantities"}
        overcommit: {$ref: "#/components/schemas/Quantities"}
        taints: {$ref: "#/components/schemas/Names"}
    Snapshot:
      type: object
      required: [servers, jobs]
      properties:
        servers:
          type: array
          items: {allOf: [$ref: "#/components/schemas/ServerFields"], required: [id, capacity], properties: {id: {type: string}}}
        jobs:
          type: array
          items: {allOf: [$ref: "#/components/schemas/JobFields"], required: [id, load], properties: {id: {type: string}, state: {type: string, description: A stopped job is left out.}}}
        groups:
          type: array
          items: {allOf: [$ref: "#/components/schemas/GroupFields"], required: [id], properties: {id: {type: string}}}
    Move:
      type: object
      required: [job, from, to, wave, stopWave]
      properties:
        job: {type: string}
        from: {type: [string, "null"]}
        to: {type: string}
        wave: {type: integer}
        stopWave: {type: [integer, "null"], description: Null for a live move.}
    Unresolved:
      type: object
      properties:
        server: {type: [string, "null"]}
        job: {type: [string, "null"]}
        reason: {type: string}
    Repair:
      type: object
      required: [status, cost, lowerBound, work]
      properties:
        status: {$ref: "#/components/schemas/RepairStatus"}
        cost: {type: integer}
        lowerBound: {type: integer}
        work: {type: integer}
        elapsedMillis: {type: number}
        unresolved: {type: array, items: {$ref: "#/components/schemas/Unresolved"}}
        moves: {type: array, items: {$ref: "#/components/schemas/Move"}}
        relaxed: {$ref: "#/components/schemas/Names"}
        survival:
          type: object
          properties:
            fails: {type: array, items: {type: object, properties: {domain: {type: string}, reason: {type: string}}}}
            undecided: {$ref: "#/components/schemas/Names"}
    Answer:
      allOf: [$ref: "#/components/schemas/Repair"]
      properties:
        scaleOut: {$ref: "#/components/schemas/ScaleOut"}
        warnings: {type: array, items: {type: string}, description: "What the reader assumed, left out or pinned, and what-if events that were refused or named something unknown."}
    ScaleOut:
      type: [object, "null"]
      properties:
        summary: {type: string}
        shortages: {type: array, items: {type: object, properties: {resource: {type: string}, amount: {type: number}}}}
        add: {type: array, items: {type: object, properties: {type: {$ref: "#/components/schemas/ServerType"}, count: {type: integer}}}}
        verified: {type: boolean, description: A full repair was found with these servers added.}
        cost: {type: integer}
        proved: {type: boolean, description: No repair exists without more servers.}
    ScaleIn:
      type: [object, "null"]
      properties:
        summary: {type: string}
        servers: {$ref: "#/components/schemas/Names"}
        moves: {type: integer}
        cost: {type: integer}
    Plan:
      allOf: [$ref: "#/components/schemas/Repair"]
      required: [id, fleet, time, cause]
      properties:
        id: {type: string}
        fleet: {type: string}
        time: {$ref: "#/components/schemas/Time"}
        expiresAt: {$ref: "#/components/schemas/Time"}
        supersedes: {type: [string, "null"]}
        cause:
          type: object
          properties:
            summary: {type: string}
            event: {type: string}
            eventId: {type: [string, "null"]}
            overloads:
              type: array
              items: {type: object, properties: {server: {type: string}, resource: {type: string}, load: {type: number}, capacity: {type: number}}}
        journalOffset: {type: integer}
        engineVersion: {type: string}
        moveCount: {type: integer, description: Only with `brief`.}
    Notice:
      type: object
      required: [fleet, time, type, message]
      properties:
        fleet: {type: string}
        time: {$ref: "#/components/schemas/Time"}
        type: {type: string}
        message: {type: string}
        plan: {type: [string, "null"]}
        servers: {$ref: "#/components/schemas/Names"}
        jobs: {$ref: "#/components/schemas/Names"}
        journalOffset: {type: integer}
        engineVersion: {type: string}
        proposal: {$ref: "#/components/schemas/Plan"}
        scaleOut: {$ref: "#/components/schemas/ScaleOut"}
        scaleIn: {$ref: "#/components/schemas/ScaleIn"}
        searchCut: {type: object, properties: {search: {type: integer}, work: {type: integer}}}
    Rejected:
      type: object
      properties:
        time: {$ref: "#/components/schemas/Time"}
        fleet: {type: [string, "null"], description: "The record's key, if its fleet could not be read."}
        reason: {type: [string, "null"]}
        topic: {type: [string, "null"], description: "With partition and offset, where the record stood."}
        partition: {type: integer}
        offset: {type: integer}
        excerpt: {type: [string, "null"], description: "Its first 200 bytes, unless it is Avro."}
    Readiness:
      type: object
      required: [ready, waitingFor, oldestWaitingEventMillis]
      properties:
        ready: {type: boolean}
        waitingFor: {type: array, items: {type: string}, description: Sentences for an operator. Empty while it is ready and makes progress.}
        oldestWaitingEventMillis: {type: integer, description: In any instance; 0 if no event waits.}
    Summary:
      type: object
      required: [id, servers, jobs, overloadedServers, activePlan, awaitingApproval]
      properties:
        id: {type: string}
        time: {$ref: "#/components/schemas/Time"}
        journalOffset: {type: integer, description: That of the latest entry applied.}
        servers: {type: integer}
        jobs: {type: integer}
        overloadedServers: {type: integer}
        serversToEmpty: {type: integer}
        unplacedJobs: {type: integer}
        unresolved: {type: integer, description: Servers and jobs that need a repair which no plan makes.}
        activePlan: {type: [string, "null"]}
        openMoves: {type: integer}
        awaitingApproval: {type: [string, "null"]}
        batchOpen: {type: boolean}
        groups: {type: integer}
        brokenGroups: {type: integer, description: "Those that the jobs break where they are now, relaxed ones included."}
        failedLosses: {type: [integer, "null"], description: Losses that the fleet would not survive. Null unless the policy has `survive` and it has been tested.}
    Fleets:
      type: object
      required: [fleets, complete]
      properties:
        fleets: {type: array, items: {$ref: "#/components/schemas/Summary"}}
        complete: {type: boolean, description: False while fleets are moving or an instance does not answer.}
    Status:
      allOf: [$ref: "#/components/schemas/Summary"]
      properties:
        policy: {$ref: "#/components/schemas/Policy"}
        heldUntil: {type: [string, "null"], format: date-time, description: When an overload will have lasted for holdFor.}
        quietUntil: {type: [string, "null"], format: date-time, description: The end of the quiet hours that are in force.}
        nextSearch: {type: [string, "null"], format: date-time, description: When a fleet that was left unrepaired is searched again.}
        serversOfUnknownCapacity: {type: integer, description: They count in neither `resources` nor `profile`.}
        resources:
          type: array
          items: {type: object, properties: {name: {type: string}, load: {type: number}, capacity: {type: number}, usable: {type: number}}}
        profile: {type: array, items: {type: number}, description: "Up to 100 servers from the fullest down, as the share of their fullest resource."}
        plans: {type: array, items: {$ref: "#/components/schemas/OpenPlan"}}
        reasons: {type: array, items: {$ref: "#/components/schemas/Unresolved"}, description: Up to 100 things that the latest search left broken.}
        reasonCount: {type: integer}
        relaxed: {type: array, items: {type: string}, description: Up to 100 soft groups that yield.}
        survival:
          description: Up to 100 of each list. Null unless the policy has `survive` and it has been tested.
          type: [object, "null"]
          properties:
            fails: {type: array, items: {type: object, properties: {domain: {type: string}, reason: {type: string}}}}
            failCount: {type: integer}
            undecided: {$ref: "#/components/schemas/Names"}
            undecidedCount: {type: integer}
        names: {$ref: "#/components/schemas/GivenNames"}
        scaleOut: {$ref: "#/components/schemas/ScaleOut"}
        scaleIn: {$ref: "#/components/schemas/ScaleIn"}
    OpenPlan:
      type: object
      properties:
        id: {type: string}
        state: {type: string, enum: [ACTIVE, AWAITING_APPROVAL, SHADOWED]}
        time: {$ref: "#/components/schemas/Time"}
        expiresAt: {type: [string, "null"], format: date-time}
        cause: {type: string}
        status: {$ref: "#/components/schemas/RepairStatus"}
        cost: {type: integer}
        lowerBound: {type: integer}
        unresolved: {type: integer, description: How many things it leaves broken.}
        relaxed: {type: array, items: {type: string}, description: Up to 100 soft groups that it lets yield.}
        moves: {type: integer}
        completedMoves: {type: integer}
        firstOpenMove: {type: integer, description: The offset of the first move that is not completed.}
        stops: {type: integer}
        waves: {type: integer}
        wave: {type: integer, description: The wave of the first open move.}
        serversAffected: {type: integer}
        effects:
          description: The share of the fullest resource without the plan and with it, for the fullest servers affected.
          type: array
          items: {type: object, properties: {server: {type: string}, before: {type: number}, after: {type: number}}}
    ServerLoad:
      type: object
      properties:
        id: {type: string}
        state: {$ref: "#/components/schemas/ServerState"}
        name: {type: [string, "null"]}
        trouble: {type: [string, "null"], enum: [DOWN, OVERLOADED, DRAINING, UNRESOLVED, CAPACITY_UNKNOWN, null]}
        labels: {$ref: "#/components/schemas/Labels"}
        taints: {$ref: "#/components/schemas/Names"}
        jobs: {type: integer}
        capacityKnown: {type: boolean, description: "If false, its capacity was never given, and the amounts of 0 mean nothing."}
        capacity: {$ref: "#/components/schemas/Amounts"}
        reserved: {$ref: "#/components/schemas/Amounts"}
        overcommit: {$ref: "#/components/schemas/Amounts"}
        usable: {$ref: "#/components/schemas/Amounts", description: "The capacity less the reserve, times the overcommit. Loads are held against this."}
        load: {$ref: "#/components/schemas/Amounts"}
        plannedLoad: {$ref: "#/components/schemas/Amounts"}
    JobLoad:
      type: object
      properties:
        id: {type: string}
        name: {type: [string, "null"]}
        server: {type: [string, "null"]}
        load: {$ref: "#/components/schemas/Amounts"}
        pinned: {type: boolean}
        movingTo: {type: [string, "null"]}
    JobFreedom:
      type: object
      required: [job, stays, broken, targets, names]
      properties:
        job: {$ref: "#/components/schemas/Snapshot/properties/jobs/items"}
        stays: {type: array, items: {type: string}, description: "Why it is not moved, or only as a last resort."}
        broken: {type: array, items: {type: string}, description: The rules that it breaks where it is.}
        targets:
          description: The other servers, with their jobs where they are now. A plan may make room, and so go further.
          type: object
          properties:
            servers: {type: integer, description: How many it was tried on.}
            open:
              description: How many would take it, and the first twelve.
              type: object
              properties: {count: {type: integer}, servers: {$ref: "#/components/schemas/Names"}}
            refused:
              description: A server counts under each kind of rule that refuses. The first three give their reason, in words that follow the server's id.
              type: array
              items:
                type: object
                properties:
                  rule: {type: string, enum: [state, label, taint, size, group, room]}
                  count: {type: integer}
                  reasons: {type: array, items: {type: object, properties: {server: {type: string}, reason: {type: string}}}}
        names: {$ref: "#/components/schemas/GivenNames"}
    GroupState:
      type: object
      properties:
        id: {type: string}
        maxPer: {type: object, additionalProperties: {type: integer}}
        together: {type: boolean}
        maxMoving: {type: [integer, "null"]}
        soft: {type: boolean}
        jobs: {type: integer}
        relaxed: {type: boolean, description: "It is broken, and stays so, as no full repair was found that keeps it."}
        breaches: {type: array, items: {type: string}, description: Up to 100 ways in which the jobs break it where they are now.}
    GivenNames:
      description: From id to name, for the servers and jobs that the answer mentions and that have one.
      type: object
      properties:
        servers: {$ref: "#/components/schemas/Labels"}
        jobs: {$ref: "#/components/schemas/Labels"}
    Connections:
      type: object
      required: [connections]
      properties:
        connections:
          type: array
          items:
            type: object
            properties:
              fleet: {type: string, description: It need not exist yet.}
              role: {type: string, enum: [FEED, EXECUTOR]}
              type: {type: string}
              name: {type: string, description: Unique within its fleet and role.}
              state: {type: string, enum: [STARTING, OK, FAILING, STOPPED]}
              instance: {type: string, description: "The host and process that runs it, or last did."}
              reportedAt: {$ref: "#/components/schemas/Time"}
              lastSuccess: {type: [string, "null"], format: date-time}
              lastError: {type: [string, "null"], description: Kept after it has recovered. Holds no secret.}
              lastErrorAt: {type: [string, "null"], format: date-time}
              failures: {type: integer, description: Since that instance took it over.}
    MoveProgress:
      allOf: [$ref: "#/components/schemas/Move"]
      properties:
        progress: {type: string, enum: [WAITING, STOPPED, UNDER_WAY, COMPLETED, FAILED, ABANDONED]}
    Slice:
      type: object
      required: [total, offset, items]
      properties: {total: {type: integer}, offset: {type: integer}}
    ServerSlice: {allOf: [$ref: "#/components/schemas/Slice"], properties: {items: {type: array, items: {$ref: "#/components/schemas/ServerLoad"}}}}
    GroupSlice: {allOf: [$ref: "#/components/schemas/Slice"], properties: {items: {type: array, items: {$ref: "#/components/schemas/GroupState"}}}}
    JobSlice: {allOf: [$ref: "#/components/schemas/Slice"], properties: {names: {$ref: "#/components/schemas/GivenNames"}, items: {type: array, items: {$ref: "#/components/schemas/JobLoad"}}}}
    MoveSlice: {allOf: [$ref: "#/components/schemas/Slice"], properties: {names: {$ref: "#/components/schemas/GivenNames"}, items: {type: array, items: {$ref: "#/components/schemas/MoveProgress"}}}}
    Page:
      type: object
      required: [items, next, latest]
      properties:
        next: {type: [string, "null"], description: Null at the end. A page before the end may be short or empty.}
        latest: {type: string}
    PlanPage: {allOf: [$ref: "#/components/schemas/Page"], properties: {items: {type: array, items: {$ref: "#/components/schemas/Plan"}}}}
    NoticePage: {allOf: [$ref: "#/components/schemas/Page"], properties: {items: {type: array, items: {$ref: "#/components/schemas/Notice"}}}}
    RejectedPage: {allOf: [$ref: "#/components/schemas/Page"], properties: {items: {type: array, items: {$ref: "#/components/schemas/Rejected"}}}}
