openapi: 3.1.0
info:
  title: driftmap
  version: "1"
  description: Committed results, read from the topics. Any instance answers for every network. Later releases may add fields.
security: [{}, {token: []}]
paths:
  /api/networks:
    get:
      summary: The monitor and its networks
      responses:
        "200":
          description: The overview
          content:
            application/json:
              schema:
                type: object
                properties:
                  monitor: {type: string}
                  response: {type: string, description: The first of the default responses}
                  responses: {$ref: '#/components/schemas/Responses'}
                  transform: {enum: [none, log, sqrt]}
                  neighbours: {type: integer}
                  windowSeconds: {type: number}
                  hopSeconds: {type: number}
                  caughtUp: {type: boolean, description: False while the topics' history is being read, which the first request begins}
                  canAct: {type: boolean, description: Whether this client may give commands}
                  cannotAct: {type: [string, "null"], description: Why not}
                  timeZone: {type: string, description: In which the page shows times; the API's are UTC}
                  labels: {type: object, description: A name and a unit by column}
                  mutes: {type: array, items: {type: object, properties: {sensors: {type: array}, networks: {type: array}, from: {type: [string, "null"]}, until: {type: [string, "null"]}, reason: {type: string}}}}
                  tiles: {type: string}
                  attribution: {type: string}
                  networks:
                    type: array
                    items:
                      type: object
                      properties:
                        name: {type: string}
                        responses: {$ref: '#/components/schemas/Responses'}
                        windowSeconds: {type: number}
                        hopSeconds: {type: number}
                        timeZone: {type: string}
                        state: {enum: [warming, monitoring, starved, failing, null]}
                        reason: {type: [string, "null"]}
                        sensors: {type: integer}
                        lastFit: {type: [string, "null"], format: date-time}
                        warmth: {type: number, description: The share of the warm-up that has passed}
                        openIncidents: {type: integer}
                        suspects: {type: integer}
                        version: {type: integer, description: Changes with this network's data}
                        lastAlert: {type: object, properties: {id: {type: string}, time: {type: string}, summary: {type: string}}}
                  rejected:
                    type: array
                    items: {type: object, properties: {reason: {type: string}, count: {type: integer}, latest: {type: string}}}
  /api/network:
    get:
      summary: One network's incidents, events, sensors, coefficients and analyses
      parameters:
        - {name: name, in: query, required: true, schema: {type: string}}
        - {name: response, in: query, schema: {type: string}, description: By default the network's first}
      responses:
        "404": {description: No such network or response}
        "200":
          description: The network
          content:
            application/json:
              schema:
                type: object
                properties:
                  name: {type: string}
                  response: {type: string, description: That of the sensors and coefficients and analyses. The incidents and events are of all}
                  events: {type: array, items: {type: object}, description: The latest CloudEvents in order}
                  silences: {type: array, description: Those that operators have set. Each has the fields of a mute}
                  eventsDropped: {type: integer}
                  suspects: {type: array, items: {type: object, properties: {sensor: {type: string}, reason: {type: string}, value: {description: The column at fault or null}}}}
                  faults:
                    type: array
                    description: The spells in which sensors were suspect
                    items: {type: object, properties: {sensor: {type: string}, reason: {type: string}, value: {}, event: {type: string}, summary: {type: string}, from: {type: string}, until: {type: [string, "null"]}}}
                  incidents: {type: array, items: {$ref: "#/components/schemas/Incident"}}
                  sensors:
                    type: array
                    items: {type: object, properties: {id: {type: string}, name: {type: string}, coordinates: {type: array}, first: {type: string}, last: {type: string}}}
                  readingTimes: {type: array, items: {type: string}, description: The starts of the steps whose readings are kept}
                  analyses: {type: object, description: The latest of each as in fit --json}
                  quantiles:
                    type: array
                    items:
                      type: object
                      properties:
                        quantile: {type: number}
                        times: {type: array, items: {type: string}, description: Thinned where the history is long}
                        fieldTimes: {type: array, items: {type: string}, description: The times whose fields are kept}
                        terms:
                          type: array
                          items:
                            type: object
                            properties:
                              name: {type: string}
                              scope: {enum: [global, local]}
                              value: {$ref: "#/components/schemas/Series", description: The intercept is in the response's own unit; slopes are on the transform's scale}
                              standardError: {$ref: "#/components/schemas/Series", description: Null where the term did not vary}
                              lower: {$ref: "#/components/schemas/Series", description: The lower end of the value's 95% interval}
                              upper: {$ref: "#/components/schemas/Series", description: The upper end}
                              low: {$ref: "#/components/schemas/Series", description: The 5th percentile over the sensors}
                              high: {$ref: "#/components/schemas/Series", description: The 95th}
  /api/field:
    get:
      summary: A fit as GeoJSON
      parameters:
        - {name: network, in: query, required: true, schema: {type: string}}
        - {name: response, in: query, schema: {type: string}, description: By default the network's first}
        - {name: quantile, in: query, required: true, schema: {type: number}}
        - {name: time, in: query, schema: {type: string, format: date-time}, description: The last kept fit at or before it; by default the latest}
      responses:
        "400": {description: A parameter is missing or malformed}
        "404": {description: No such fit}
        "200":
          description: A point for each sensor. Its id is the sensor's, and its properties are the local terms' coefficients, with the intercept in the response's own unit.
          content:
            application/geo+json:
              schema:
                type: object
                properties:
                  type: {const: FeatureCollection}
                  features: {type: array}
                  time: {type: string}
                  geographic: {type: boolean, description: False for planar coordinates}
                  terms: {type: array, items: {type: object, properties: {name: {type: string}, scope: {type: string}, value: {type: number}}}}
  /api/series:
    get:
      summary: Observed against expected over time, as medians over some sensors, or over all
      parameters:
        - {name: network, in: query, required: true, schema: {type: string}}
        - {name: response, in: query, schema: {type: string}, description: By default the network's first}
        - {name: sensor, in: query, schema: {type: array, items: {type: string}}, description: May be repeated}
        - {name: event, in: query, schema: {type: string}, description: The sensors of one of an incident's findings}
      responses:
        "404": {description: No such network or finding}
        "200":
          description: A value for each step that is kept, in the response's own unit
          content:
            application/json:
              schema:
                type: object
                properties:
                  times: {type: array, items: {type: string}}
                  observed: {$ref: "#/components/schemas/Series"}
                  expected: {$ref: "#/components/schemas/Series", description: From the past alone and without any open incident}
                  lower: {$ref: "#/components/schemas/Series", description: With upper the band that should hold 95% of one sensor's readings}
                  upper: {$ref: "#/components/schemas/Series"}
                  departure: {$ref: "#/components/schemas/Series", description: Observed less expected where the band's edges are -1 and 1}
                  departureElsewhere: {$ref: "#/components/schemas/Series", description: Of the other sensors}
                  distance: {$ref: "#/components/schemas/Series", description: The median absolute departure}
                  distanceElsewhere: {$ref: "#/components/schemas/Series"}
                  reporting: {type: array, items: {type: integer}}
  /api/readings:
    get:
      summary: Every sensor's reading and forecast in one step
      parameters:
        - {name: network, in: query, required: true, schema: {type: string}}
        - {name: response, in: query, schema: {type: string}, description: By default the network's first}
        - {name: time, in: query, schema: {type: string, format: date-time}, description: The last kept step that starts at or before it; by default the latest}
        - {name: from, in: query, schema: {type: string, format: date-time}, description: Average the departures since then; each counts for at most 4}
      responses:
        "400": {description: A parameter is missing or malformed}
        "404": {description: No such network}
        "200":
          description: A value for each sensor that reported
          content:
            application/json:
              schema:
                type: object
                properties:
                  time: {type: string}
                  from: {type: string}
                  sensors: {type: array, items: {type: array}, description: Each is an id and two coordinates}
                  observed: {$ref: "#/components/schemas/Series"}
                  expected: {$ref: "#/components/schemas/Series"}
                  lower: {$ref: "#/components/schemas/Series"}
                  upper: {$ref: "#/components/schemas/Series"}
                  departure: {$ref: "#/components/schemas/Series"}
                  change: {$ref: "#/components/schemas/Series", description: The same departure in the response's unit}
                  relativeChange: {$ref: "#/components/schemas/Series", description: And as a fraction of what was expected}
  /api/explain:
    get:
      summary: Why a period raised an alert or did not, from a replay of the observations topic
      parameters:
        - {name: network, in: query, required: true, schema: {type: string}}
        - {name: response, in: query, schema: {type: string}, description: By default the network's first}
        - {name: from, in: query, required: true, schema: {type: string, format: date-time}}
        - {name: to, in: query, required: true, schema: {type: string, format: date-time}, description: Is excluded}
        - {name: sensor, in: query, schema: {type: array, items: {type: string}}, description: May be repeated. By default the whole network}
      responses:
        "200": {description: What explain --json prints. No setting is tried}
        "400": {description: A parameter is missing or malformed or names nothing that has readings}
        "503": {description: Another period is being explained}
  /api/commands:
    post:
      summary: One operator's command
      requestBody: {required: true, content: {application/json: {schema: {type: object, description: As command.schema.json has it}}}}
      responses:
        "200": {description: The event driftmap.command.applied}
        "202": {description: It is stored and has no answer yet}
        "400": {description: It is no command}
        "403": {description: The token is read-only or another site's page sent it}
        "409": {description: The event driftmap.command.refused}
        "415": {description: It is not sent as application/json}
        "503": {description: The monitor has no commands topic or cannot reach Kafka}
  /api/updates:
    get:
      summary: Server-sent events, for a request that accepts text/event-stream
      responses:
        "200":
          description: 'A tick each second, such as {"version":7,"ready":true}. Ask again when the version changes.'
          content: {text/event-stream: {}}
        "503": {description: 100 clients follow the updates already}
components:
  securitySchemes:
    token: {type: http, scheme: bearer}
  schemas:
    Responses: {type: array, items: {type: object, properties: {response: {type: string}, transform: {enum: [none, log, sqrt]}, neighbours: {type: integer}}}}
    Series: {type: array, items: {type: [number, "null"]}}
    Incident:
      type: object
      properties:
        id: {type: string}
        state: {enum: [open, ended, accepted, dismissed, dropped], description: It is dropped when its network starts afresh}
        onset: {type: string}
        detected: {type: string}
        closed: {type: [string, "null"]}
        until: {type: [string, "null"], description: When its readings were normal again; or else when it closed}
        acknowledged: {type: boolean}
        commands: {type: array, items: {type: object, properties: {event: {type: string}, time: {type: string}, action: {type: string}, summary: {type: string}}}}
        latest: {type: string, description: The summary of its last event}
        updated: {type: string, description: That event's time}
        alertSeverity: {enum: [page, notice], description: The highest severity among its events}
        severity: {type: number, description: A weight for ranking. Its sensors times its largest effect in residual scales up to 10}
        findings:
          type: array
          description: Up to 8 of its changes. Each has the fields of a region but no outline, and event, summary, onset, kind, weight, response, term, quantile, before, after and evidence. One that is an update of a growing region also has that event's size, while its before and after are of the first change.
        regions:
          type: array
          description: Up to 8 in order
          items: {type: object, properties: {time: {type: string}, extent: {enum: [network, region]}, sensorCount: {type: integer}, sensors: {type: array}, outline: {type: [object, "null"]}}}
