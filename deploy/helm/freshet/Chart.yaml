apiVersion: v2
name: freshet
description: A workflow engine for data-heavy science that runs DALiuGE graphs and Pegasus workflows
type: application
version: 0.2.0
appVersion: "0.2.0"
# For gRPC probes.
kubeVersion: ">=1.24.0-0"
