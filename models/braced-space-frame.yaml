# Two storeys in simple construction: continuous columns, pinned beams, and a diagonal in each
# wall. Diagonals in plan stand for the floors' stiffness in their plane.
title: Braced space frame, to EN 1993
units: {length: m, force: kN}
materials:
  steel: {grade: S355}
nodes:
  A1-0: [0, 0, 0]
  A2-0: [0, 5, 0]
  B1-0: [6, 0, 0]
  B2-0: [6, 5, 0]
  C1-0: [12, 0, 0]
  C2-0: [12, 5, 0]
  A1-1: [0, 0, 4]
  A2-1: [0, 5, 4]
  B1-1: [6, 0, 4]
  B2-1: [6, 5, 4]
  C1-1: [12, 0, 4]
  C2-1: [12, 5, 4]
  A1-2: [0, 0, 8]
  A2-2: [0, 5, 8]
  B1-2: [6, 0, 8]
  B2-2: [6, 5, 8]
  C1-2: [12, 0, 8]
  C2-2: [12, 5, 8]
supports:
  # Pinned bases, at which the columns cannot spin.
  A1-0: [ux, uy, uz, rz]
  A2-0: [ux, uy, uz, rz]
  B1-0: [ux, uy, uz, rz]
  B2-0: [ux, uy, uz, rz]
  C1-0: [ux, uy, uz, rz]
  C2-0: [ux, uy, uz, rz]
groups:
  corner-columns: {section: HEA160, choose: HEA}
  middle-columns: {section: HEA180, choose: HEA}
  # The slabs span along X, and hold the beams that carry them.
  gable-beams: {section: IPE270, choose: IPE, restrained: true}
  middle-beams: {section: IPE360, choose: IPE, restrained: true}
  edge-beams: {section: IPE220, choose: IPE}
  wall-braces: {section: SHS100x100x5, choose: SHS}
  floor-braces: {section: SHS100x100x5, choose: SHS}
members:
  cA1-1: {nodes: [A1-0, A1-1], group: corner-columns}
  cA2-1: {nodes: [A2-0, A2-1], group: corner-columns}
  cB1-1: {nodes: [B1-0, B1-1], group: middle-columns}
  cB2-1: {nodes: [B2-0, B2-1], group: middle-columns}
  cC1-1: {nodes: [C1-0, C1-1], group: corner-columns}
  cC2-1: {nodes: [C2-0, C2-1], group: corner-columns}
  yA-1: {nodes: [A1-1, A2-1], group: gable-beams, ends: &pinned {start: pinned, end: pinned}}
  yB-1: {nodes: [B1-1, B2-1], group: middle-beams, ends: *pinned}
  yC-1: {nodes: [C1-1, C2-1], group: gable-beams, ends: *pinned}
  xA1-1: {nodes: [A1-1, B1-1], group: edge-beams, ends: *pinned}
  xA2-1: {nodes: [A2-1, B2-1], group: edge-beams, ends: *pinned}
  xB1-1: {nodes: [B1-1, C1-1], group: edge-beams, ends: *pinned}
  xB2-1: {nodes: [B2-1, C2-1], group: edge-beams, ends: *pinned}
  front-1: {nodes: [A1-0, B1-1], group: wall-braces, ends: *pinned}
  back-1: {nodes: [C2-0, B2-1], group: wall-braces, ends: *pinned}
  left-1: {nodes: [A2-0, A1-1], group: wall-braces, ends: *pinned}
  right-1: {nodes: [C1-0, C2-1], group: wall-braces, ends: *pinned}
  dA-1: {nodes: [A1-1, B2-1], group: floor-braces, ends: *pinned}
  dB-1: {nodes: [B2-1, C1-1], group: floor-braces, ends: *pinned}
  cA1-2: {nodes: [A1-1, A1-2], group: corner-columns}
  cA2-2: {nodes: [A2-1, A2-2], group: corner-columns}
  cB1-2: {nodes: [B1-1, B1-2], group: middle-columns}
  cB2-2: {nodes: [B2-1, B2-2], group: middle-columns}
  cC1-2: {nodes: [C1-1, C1-2], group: corner-columns}
  cC2-2: {nodes: [C2-1, C2-2], group: corner-columns}
  yA-2: {nodes: [A1-2, A2-2], group: gable-beams, ends: *pinned}
  yB-2: {nodes: [B1-2, B2-2], group: middle-beams, ends: *pinned}
  yC-2: {nodes: [C1-2, C2-2], group: gable-beams, ends: *pinned}
  xA1-2: {nodes: [A1-2, B1-2], group: edge-beams, ends: *pinned}
  xA2-2: {nodes: [A2-2, B2-2], group: edge-beams, ends: *pinned}
  xB1-2: {nodes: [B1-2, C1-2], group: edge-beams, ends: *pinned}
  xB2-2: {nodes: [B2-2, C2-2], group: edge-beams, ends: *pinned}
  front-2: {nodes: [A1-1, B1-2], group: wall-braces, ends: *pinned}
  back-2: {nodes: [C2-1, B2-2], group: wall-braces, ends: *pinned}
  left-2: {nodes: [A2-1, A1-2], group: wall-braces, ends: *pinned}
  right-2: {nodes: [C1-1, C2-2], group: wall-braces, ends: *pinned}
  dA-2: {nodes: [A1-2, B2-2], group: floor-braces, ends: *pinned}
  dB-2: {nodes: [B2-2, C1-2], group: floor-braces, ends: *pinned}
cases:
  G:
    kind: permanent
    self_weight: true
    loads:
      - {member: gable-beams, qz: -12}
      - {member: middle-beams, qz: -24}
      - {member: edge-beams, qz: -3}
  Q:
    kind: imposed
    category: B
    loads:
      - {member: gable-beams, qz: -9}
      - {member: middle-beams, qz: -18}
  W+X:
    kind: wind
    loads:
      - {node: [A1-1, A2-1, A1-2, A2-2], fx: 10}
  W-X:
    kind: wind
    loads:
      - {node: [C1-1, C2-1, C1-2, C2-2], fx: -10}
  W+Y:
    kind: wind
    loads:
      - {node: [A1-1, B1-1, C1-1, A1-2, B1-2, C1-2], fy: 16}
  W-Y:
    kind: wind
    loads:
      - {node: [A2-1, B2-1, C2-1, A2-2, B2-2, C2-2], fy: -16}
combinations: EN1990
limits:
  - {deflection: L/250, members: [gable-beams, middle-beams, edge-beams], combination: characteristic}
  - {drift: h/300, combination: characteristic}
design: {code: EN1993}
