apiVersion: v2
name: essgrid
description: A cluster of EssGrid silos, which plan battery storage under uncertainty.
type: application
version: 0.2.0
appVersion: 0.2.0
kubeVersion: ">=1.25.0-0"
