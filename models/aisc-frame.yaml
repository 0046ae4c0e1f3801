# Direct analysis under the LRFD combinations of ASCE 7-16. The wind is at strength level.
title: Four-storey moment frame in W shapes, to AISC 360
units: {length: ft, force: kip}
materials:
  steel: {grade: A992}
nodes:
  A0: [0, 0]
  B0: [30, 0]
  C0: [60, 0]
  D0: [90, 0]
  A1: [0, 15]
  B1: [30, 15]
  C1: [60, 15]
  D1: [90, 15]
  A2: [0, 28]
  B2: [30, 28]
  C2: [60, 28]
  D2: [90, 28]
  A3: [0, 41]
  B3: [30, 41]
  C3: [60, 41]
  D3: [90, 41]
  A4: [0, 54]
  B4: [30, 54]
  C4: [60, 54]
  D4: [90, 54]
supports: {A0: fixed, B0: fixed, C0: fixed, D0: fixed}
groups:
  outer-lower: {section: W14x74, choose: [W12, W14]}
  inner-lower: {section: W14x99, choose: [W12, W14]}
  outer-upper: {section: W14x61, choose: [W12, W14]}
  inner-upper: {section: W14x61, choose: [W12, W14]}
  # Joists bear on the top flange, and brace the girders every 10 ft.
  floors: {section: W24x76, choose: W, ltb_length: 10, buckling_length_z: 10, load_height: top}
  roof: {section: W21x55, choose: W, ltb_length: 10, buckling_length_z: 10, load_height: top}
members:
  cA1: {nodes: [A0, A1], group: outer-lower}
  cB1: {nodes: [B0, B1], group: inner-lower}
  cC1: {nodes: [C0, C1], group: inner-lower}
  cD1: {nodes: [D0, D1], group: outer-lower}
  bAB1: {nodes: [A1, B1], group: floors}
  bBC1: {nodes: [B1, C1], group: floors}
  bCD1: {nodes: [C1, D1], group: floors}
  cA2: {nodes: [A1, A2], group: outer-lower}
  cB2: {nodes: [B1, B2], group: inner-lower}
  cC2: {nodes: [C1, C2], group: inner-lower}
  cD2: {nodes: [D1, D2], group: outer-lower}
  bAB2: {nodes: [A2, B2], group: floors}
  bBC2: {nodes: [B2, C2], group: floors}
  bCD2: {nodes: [C2, D2], group: floors}
  cA3: {nodes: [A2, A3], group: outer-upper}
  cB3: {nodes: [B2, B3], group: inner-upper}
  cC3: {nodes: [C2, C3], group: inner-upper}
  cD3: {nodes: [D2, D3], group: outer-upper}
  bAB3: {nodes: [A3, B3], group: floors}
  bBC3: {nodes: [B3, C3], group: floors}
  bCD3: {nodes: [C3, D3], group: floors}
  cA4: {nodes: [A3, A4], group: outer-upper}
  cB4: {nodes: [B3, B4], group: inner-upper}
  cC4: {nodes: [C3, C4], group: inner-upper}
  cD4: {nodes: [D3, D4], group: outer-upper}
  bAB4: {nodes: [A4, B4], group: roof}
  bBC4: {nodes: [B4, C4], group: roof}
  bCD4: {nodes: [C4, D4], group: roof}
cases:
  D:
    kind: permanent
    self_weight: true
    loads:
      - {member: floors, qz: -2.0}
      - {member: roof, qz: -1.2}
  L:
    kind: imposed
    loads:
      - {member: floors, qz: -1.5}
  Lr:
    kind: imposed
    category: H
    loads:
      - {member: roof, qz: -0.5}
  W-left:
    kind: wind
    loads:
      - {node: [A1, A2, A3], fx: 14}
      - {node: A4, fx: 7}
  W-right:
    kind: wind
    loads:
      - {node: [D1, D2, D3], fx: -14}
      - {node: D4, fx: -7}
combinations: ASCE7
limits:
  - {deflection: L/360, members: floors, combination: L}
  - {deflection: L/240, combination: service}
  - {drift: h/400, combination: service}
design: {code: AISC360}
