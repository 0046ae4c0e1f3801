# The portal of Vogel's calibration frames (Stahlbau 10, 1985), from memory of the literature and
# not checked against the original. It is held out of its plane, and collapses at about 1.02.
title: Vogel's portal frame
units: {length: m, force: kN}
materials:
  steel: {E: 205 GPa, fy: 235 MPa, fu: 360 MPa}
groups:
  columns: {section: HEB300}
  beam: {section: HEA340}
nodes: {A: [0, 0], B: [0, 5], C: [4, 5], D: [4, 0]}
supports: {A: fixed, D: fixed}
members:
  left: {nodes: [A, B], group: columns}
  top: {nodes: [B, C], group: beam}
  right: {nodes: [D, C], group: columns}
cases:
  gravity: {kind: permanent, loads: [{node: [B, C], fz: -2800}]}
  wind: {kind: wind, loads: [{node: B, fx: 35}]}
combinations:
  ULS: {factors: {gravity: 1, wind: 1}}
analysis: {sway_imperfection: 1/400}
design: {restrained: true}
pushover: {plasticity: distributed, hardening: true}
