# An office frame with the geometry of klansek.yaml, and like it 50 kN/m on every beam.
title: Three-storey, three-bay frame in HEA sections, to EN 1993
units: {length: m, force: kN}
materials:
  steel: {grade: S355}
nodes:
  A0: [0, 0]
  B0: [6, 0]
  C0: [12, 0]
  D0: [18, 0]
  A1: [0, 3.5]
  B1: [6, 3.5]
  C1: [12, 3.5]
  D1: [18, 3.5]
  A2: [0, 7]
  B2: [6, 7]
  C2: [12, 7]
  D2: [18, 7]
  A3: [0, 10.5]
  B3: [6, 10.5]
  C3: [12, 10.5]
  D3: [18, 10.5]
supports: {A0: fixed, B0: fixed, C0: fixed, D0: fixed}
groups:
  outer1: {section: HEA220, choose: HEA}
  inner1: {section: HEA220, choose: HEA}
  outer2: {section: HEA220, choose: HEA}
  inner2: {section: HEA220, choose: HEA}
  outer3: {section: HEA220, choose: HEA}
  inner3: {section: HEA220, choose: HEA}
  # The floor slabs hold the beams sideways.
  beams1: {section: HEA300, choose: HEA, restrained: true}
  beams2: {section: HEA300, choose: HEA, restrained: true}
  beams3: {section: HEA300, choose: HEA, restrained: true}
members:
  cA1: {nodes: [A0, A1], group: outer1}
  cB1: {nodes: [B0, B1], group: inner1}
  cC1: {nodes: [C0, C1], group: inner1}
  cD1: {nodes: [D0, D1], group: outer1}
  bAB1: {nodes: [A1, B1], group: beams1}
  bBC1: {nodes: [B1, C1], group: beams1}
  bCD1: {nodes: [C1, D1], group: beams1}
  cA2: {nodes: [A1, A2], group: outer2}
  cB2: {nodes: [B1, B2], group: inner2}
  cC2: {nodes: [C1, C2], group: inner2}
  cD2: {nodes: [D1, D2], group: outer2}
  bAB2: {nodes: [A2, B2], group: beams2}
  bBC2: {nodes: [B2, C2], group: beams2}
  bCD2: {nodes: [C2, D2], group: beams2}
  cA3: {nodes: [A2, A3], group: outer3}
  cB3: {nodes: [B2, B3], group: inner3}
  cC3: {nodes: [C2, C3], group: inner3}
  cD3: {nodes: [D2, D3], group: outer3}
  bAB3: {nodes: [A3, B3], group: beams3}
  bBC3: {nodes: [B3, C3], group: beams3}
  bCD3: {nodes: [C3, D3], group: beams3}
cases:
  G:
    kind: permanent
    self_weight: true
    loads:
      - {member: [beams1, beams2, beams3], qz: -30}
  Q:
    kind: imposed
    category: B
    loads:
      - {member: [beams1, beams2, beams3], qz: -20}
  W-left:
    kind: wind
    loads:
      - {node: [A1, A2, A3], fx: 10}
  W-right:
    kind: wind
    loads:
      - {node: [D1, D2, D3], fx: -10}
combinations: EN1990
limits:
  - {deflection: L/300, combination: Q}
  - {deflection: L/250, combination: characteristic}
  - {drift: h/300, combination: characteristic}
  - {sway: H/500, combination: characteristic}
design: {code: EN1993}
