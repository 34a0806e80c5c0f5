apiVersion: v2
name: minmove
description: Repairs overloaded server fleets with the fewest moves.
type: application
version: 0.1.0
appVersion: 0.1.0
kubeVersion: ">=1.25.0-0"
keywords: [kafka, rebalancing, bin-packing]
