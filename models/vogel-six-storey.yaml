# The six-storey frame of Vogel's calibration frames (Stahlbau 10, 1985), as later studies restate
# it; the lean, the residual stresses and the hardening were not checked against the original.
# It is held out of its plane. Published collapse factors lie between 1.10 and 1.18.
title: Vogel's six-storey frame
units: {length: m, force: kN}
materials:
  steel: {E: 205 GPa, fy: 235 MPa, fu: 360 MPa}
groups:
  floor1: {section: IPE400}
  floor2: {section: IPE360}
  floor3: {section: IPE330}
  floor4: {section: IPE300}
  floor5: {section: IPE300}
  floor6: {section: IPE240}
  outer1-4: {section: HEB220}
  outer5-6: {section: HEB160}
  inner1-3: {section: HEB260}
  inner4: {section: HEB240}
  inner5-6: {section: HEB200}
nodes:
  A0: [0, 0]
  B0: [6, 0]
  C0: [12, 0]
  A1: [0, 3.75]
  B1: [6, 3.75]
  C1: [12, 3.75]
  A2: [0, 7.5]
  B2: [6, 7.5]
  C2: [12, 7.5]
  A3: [0, 11.25]
  B3: [6, 11.25]
  C3: [12, 11.25]
  A4: [0, 15]
  B4: [6, 15]
  C4: [12, 15]
  A5: [0, 18.75]
  B5: [6, 18.75]
  C5: [12, 18.75]
  A6: [0, 22.5]
  B6: [6, 22.5]
  C6: [12, 22.5]
supports: {A0: fixed, B0: fixed, C0: fixed}
members:
  cA1: {nodes: [A0, A1], group: outer1-4}
  cB1: {nodes: [B0, B1], group: inner1-3}
  cC1: {nodes: [C0, C1], group: outer1-4}
  bAB1: {nodes: [A1, B1], group: floor1}
  bBC1: {nodes: [B1, C1], group: floor1}
  cA2: {nodes: [A1, A2], group: outer1-4}
  cB2: {nodes: [B1, B2], group: inner1-3}
  cC2: {nodes: [C1, C2], group: outer1-4}
  bAB2: {nodes: [A2, B2], group: floor2}
  bBC2: {nodes: [B2, C2], group: floor2}
  cA3: {nodes: [A2, A3], group: outer1-4}
  cB3: {nodes: [B2, B3], group: inner1-3}
  cC3: {nodes: [C2, C3], group: outer1-4}
  bAB3: {nodes: [A3, B3], group: floor3}
  bBC3: {nodes: [B3, C3], group: floor3}
  cA4: {nodes: [A3, A4], group: outer1-4}
  cB4: {nodes: [B3, B4], group: inner4}
  cC4: {nodes: [C3, C4], group: outer1-4}
  bAB4: {nodes: [A4, B4], group: floor4}
  bBC4: {nodes: [B4, C4], group: floor4}
  cA5: {nodes: [A4, A5], group: outer5-6}
  cB5: {nodes: [B4, B5], group: inner5-6}
  cC5: {nodes: [C4, C5], group: outer5-6}
  bAB5: {nodes: [A5, B5], group: floor5}
  bBC5: {nodes: [B5, C5], group: floor5}
  cA6: {nodes: [A5, A6], group: outer5-6}
  cB6: {nodes: [B5, B6], group: inner5-6}
  cC6: {nodes: [C5, C6], group: outer5-6}
  bAB6: {nodes: [A6, B6], group: floor6}
  bBC6: {nodes: [B6, C6], group: floor6}
cases:
  gravity:
    kind: permanent
    loads:
      - {member: [floor1, floor2, floor3, floor4, floor5], qz: -49.1}
      - {member: floor6, qz: -31.7}
  wind:
    kind: wind
    loads:
      - {node: [A1, A2, A3, A4, A5], fx: 20.44}
      - {node: A6, fx: 10.23}
combinations:
  ULS: {factors: {gravity: 1, wind: 1}}
analysis: {sway_imperfection: 1/450}
design: {restrained: true}
pushover: {plasticity: distributed, hardening: true}
