# The production stack
defaults: &defaults
  replicas: 2
  timeout: 1.5
  debug: true
services:
  web:
    <<: *defaults
    image: "web:1.0"
    region: !env REGION
    ports: [80, 443]
    notes: >
      Serves the storefront and the
      account pages.
  worker:
    <<: *defaults
    image: 'worker:1.0'
    queue: ~
    command: |
      migrate
      work --forever
    mounts:
      - { from: data, mode: 0o644 }
---
services:
  web: 1
  web: [2
