# The plan of twenty-storey.yaml as a design problem: 460 members in 41 groups, all W shapes.
# Floors (3.5 kPa permanent, 2 kPa imposed) hold the beams sideways. Wind is 0.96 kPa.
title: Twenty-storey space frame, to EN 1993
units: {length: m, force: kN}
materials:
  steel: {grade: A992}
groups:
  corner1: {choose: W}
  corner2: {choose: W}
  corner3: {choose: W}
  corner4: {choose: W}
  corner5: {choose: W}
  corner6: {choose: W}
  corner7: {choose: W}
  inner1: {choose: W}
  inner2: {choose: W}
  inner3: {choose: W}
  inner4: {choose: W}
  inner5: {choose: W}
  inner6: {choose: W}
  inner7: {choose: W}
  side1: {choose: W}
  side2: {choose: W}
  side3: {choose: W}
  side4: {choose: W}
  side5: {choose: W}
  side6: {choose: W}
  side7: {choose: W}
  edge-x1: {choose: W, restrained: true}
  edge-x2: {choose: W, restrained: true}
  edge-x3: {choose: W, restrained: true}
  edge-x4: {choose: W, restrained: true}
  edge-x5: {choose: W, restrained: true}
  edge-y1: {choose: W, restrained: true}
  edge-y2: {choose: W, restrained: true}
  edge-y3: {choose: W, restrained: true}
  edge-y4: {choose: W, restrained: true}
  edge-y5: {choose: W, restrained: true}
  floor-x1: {choose: W, restrained: true}
  floor-x2: {choose: W, restrained: true}
  floor-x3: {choose: W, restrained: true}
  floor-x4: {choose: W, restrained: true}
  floor-x5: {choose: W, restrained: true}
  floor-y1: {choose: W, restrained: true}
  floor-y2: {choose: W, restrained: true}
  floor-y3: {choose: W, restrained: true}
  floor-y4: {choose: W, restrained: true}
  floor-y5: {choose: W, restrained: true}
nodes:
  A1-0: [0.0, 0.0, 0.0]
  A2-0: [0.0, 7.315, 0.0]
  A3-0: [0.0, 14.63, 0.0]
  B1-0: [7.315, 0.0, 0.0]
  B2-0: [7.315, 7.315, 0.0]
  B3-0: [7.315, 14.63, 0.0]
  C1-0: [14.63, 0.0, 0.0]
  C2-0: [14.63, 7.315, 0.0]
  D1-0: [21.945, 0.0, 0.0]
  D2-0: [21.945, 7.315, 0.0]
  A1-1: [0.0, 0.0, 3.658]
  A2-1: [0.0, 7.315, 3.658]
  A3-1: [0.0, 14.63, 3.658]
  B1-1: [7.315, 0.0, 3.658]
  B2-1: [7.315, 7.315, 3.658]
  B3-1: [7.315, 14.63, 3.658]
  C1-1: [14.63, 0.0, 3.658]
  C2-1: [14.63, 7.315, 3.658]
  D1-1: [21.945, 0.0, 3.658]
  D2-1: [21.945, 7.315, 3.658]
  A1-2: [0.0, 0.0, 7.316]
  A2-2: [0.0, 7.315, 7.316]
  A3-2: [0.0, 14.63, 7.316]
  B1-2: [7.315, 0.0, 7.316]
  B2-2: [7.315, 7.315, 7.316]
  B3-2: [7.315, 14.63, 7.316]
  C1-2: [14.63, 0.0, 7.316]
  C2-2: [14.63, 7.315, 7.316]
  D1-2: [21.945, 0.0, 7.316]
  D2-2: [21.945, 7.315, 7.316]
  A1-3: [0.0, 0.0, 10.974]
  A2-3: [0.0, 7.315, 10.974]
  A3-3: [0.0, 14.63, 10.974]
  B1-3: [7.315, 0.0, 10.974]
  B2-3: [7.315, 7.315, 10.974]
  B3-3: [7.315, 14.63, 10.974]
  C1-3: [14.63, 0.0, 10.974]
  C2-3: [14.63, 7.315, 10.974]
  D1-3: [21.945, 0.0, 10.974]
  D2-3: [21.945, 7.315, 10.974]
  A1-4: [0.0, 0.0, 14.632]
  A2-4: [0.0, 7.315, 14.632]
  A3-4: [0.0, 14.63, 14.632]
  B1-4: [7.315, 0.0, 14.632]
  B2-4: [7.315, 7.315, 14.632]
  B3-4: [7.315, 14.63, 14.632]
  C1-4: [14.63, 0.0, 14.632]
  C2-4: [14.63, 7.315, 14.632]
  D1-4: [21.945, 0.0, 14.632]
  D2-4: [21.945, 7.315, 14.632]
  A1-5: [0.0, 0.0, 18.29]
  A2-5: [0.0, 7.315, 18.29]
  A3-5: [0.0, 14.63, 18.29]
  B1-5: [7.315, 0.0, 18.29]
  B2-5: [7.315, 7.315, 18.29]
  B3-5: [7.315, 14.63, 18.29]
  C1-5: [14.63, 0.0, 18.29]
  C2-5: [14.63, 7.315, 18.29]
  D1-5: [21.945, 0.0, 18.29]
  D2-5: [21.945, 7.315, 18.29]
  A1-6: [0.0, 0.0, 21.948]
  A2-6: [0.0, 7.315, 21.948]
  A3-6: [0.0, 14.63, 21.948]
  B1-6: [7.315, 0.0, 21.948]
  B2-6: [7.315, 7.315, 21.948]
  B3-6: [7.315, 14.63, 21.948]
  C1-6: [14.63, 0.0, 21.948]
  C2-6: [14.63, 7.315, 21.948]
  D1-6: [21.945, 0.0, 21.948]
  D2-6: [21.945, 7.315, 21.948]
  A1-7: [0.0, 0.0, 25.606]
  A2-7: [0.0, 7.315, 25.606]
  A3-7: [0.0, 14.63, 25.606]
  B1-7: [7.315, 0.0, 25.606]
  B2-7: [7.315, 7.315, 25.606]
  B3-7: [7.315, 14.63, 25.606]
  C1-7: [14.63, 0.0, 25.606]
  C2-7: [14.63, 7.315, 25.606]
  D1-7: [21.945, 0.0, 25.606]
  D2-7: [21.945, 7.315, 25.606]
  A1-8: [0.0, 0.0, 29.264]
  A2-8: [0.0, 7.315, 29.264]
  A3-8: [0.0, 14.63, 29.264]
  B1-8: [7.315, 0.0, 29.264]
  B2-8: [7.315, 7.315, 29.264]
  B3-8: [7.315, 14.63, 29.264]
  C1-8: [14.63, 0.0, 29.264]
  C2-8: [14.63, 7.315, 29.264]
  D1-8: [21.945, 0.0, 29.264]
  D2-8: [21.945, 7.315, 29.264]
  A1-9: [0.0, 0.0, 32.922]
  A2-9: [0.0, 7.315, 32.922]
  A3-9: [0.0, 14.63, 32.922]
  B1-9: [7.315, 0.0, 32.922]
  B2-9: [7.315, 7.315, 32.922]
  B3-9: [7.315, 14.63, 32.922]
  C1-9: [14.63, 0.0, 32.922]
  C2-9: [14.63, 7.315, 32.922]
  D1-9: [21.945, 0.0, 32.922]
  D2-9: [21.945, 7.315, 32.922]
  A1-10: [0.0, 0.0, 36.58]
  A2-10: [0.0, 7.315, 36.58]
  A3-10: [0.0, 14.63, 36.58]
  B1-10: [7.315, 0.0, 36.58]
  B2-10: [7.315, 7.315, 36.58]
  B3-10: [7.315, 14.63, 36.58]
  C1-10: [14.63, 0.0, 36.58]
  C2-10: [14.63, 7.315, 36.58]
  D1-10: [21.945, 0.0, 36.58]
  D2-10: [21.945, 7.315, 36.58]
  A1-11: [0.0, 0.0, 40.238]
  A2-11: [0.0, 7.315, 40.238]
  A3-11: [0.0, 14.63, 40.238]
  B1-11: [7.315, 0.0, 40.238]
  B2-11: [7.315, 7.315, 40.238]
  B3-11: [7.315, 14.63, 40.238]
  C1-11: [14.63, 0.0, 40.238]
  C2-11: [14.63, 7.315, 40.238]
  D1-11: [21.945, 0.0, 40.238]
  D2-11: [21.945, 7.315, 40.238]
  A1-12: [0.0, 0.0, 43.896]
  A2-12: [0.0, 7.315, 43.896]
  A3-12: [0.0, 14.63, 43.896]
  B1-12: [7.315, 0.0, 43.896]
  B2-12: [7.315, 7.315, 43.896]
  B3-12: [7.315, 14.63, 43.896]
  C1-12: [14.63, 0.0, 43.896]
  C2-12: [14.63, 7.315, 43.896]
  D1-12: [21.945, 0.0, 43.896]
  D2-12: [21.945, 7.315, 43.896]
  A1-13: [0.0, 0.0, 47.554]
  A2-13: [0.0, 7.315, 47.554]
  A3-13: [0.0, 14.63, 47.554]
  B1-13: [7.315, 0.0, 47.554]
  B2-13: [7.315, 7.315, 47.554]
  B3-13: [7.315, 14.63, 47.554]
  C1-13: [14.63, 0.0, 47.554]
  C2-13: [14.63, 7.315, 47.554]
  D1-13: [21.945, 0.0, 47.554]
  D2-13: [21.945, 7.315, 47.554]
  A1-14: [0.0, 0.0, 51.212]
  A2-14: [0.0, 7.315, 51.212]
  A3-14: [0.0, 14.63, 51.212]
  B1-14: [7.315, 0.0, 51.212]
  B2-14: [7.315, 7.315, 51.212]
  B3-14: [7.315, 14.63, 51.212]
  C1-14: [14.63, 0.0, 51.212]
  C2-14: [14.63, 7.315, 51.212]
  D1-14: [21.945, 0.0, 51.212]
  D2-14: [21.945, 7.315, 51.212]
  A1-15: [0.0, 0.0, 54.87]
  A2-15: [0.0, 7.315, 54.87]
  A3-15: [0.0, 14.63, 54.87]
  B1-15: [7.315, 0.0, 54.87]
  B2-15: [7.315, 7.315, 54.87]
  B3-15: [7.315, 14.63, 54.87]
  C1-15: [14.63, 0.0, 54.87]
  C2-15: [14.63, 7.315, 54.87]
  D1-15: [21.945, 0.0, 54.87]
  D2-15: [21.945, 7.315, 54.87]
  A1-16: [0.0, 0.0, 58.528]
  A2-16: [0.0, 7.315, 58.528]
  A3-16: [0.0, 14.63, 58.528]
  B1-16: [7.315, 0.0, 58.528]
  B2-16: [7.315, 7.315, 58.528]
  B3-16: [7.315, 14.63, 58.528]
  C1-16: [14.63, 0.0, 58.528]
  C2-16: [14.63, 7.315, 58.528]
  D1-16: [21.945, 0.0, 58.528]
  D2-16: [21.945, 7.315, 58.528]
  A1-17: [0.0, 0.0, 62.186]
  A2-17: [0.0, 7.315, 62.186]
  A3-17: [0.0, 14.63, 62.186]
  B1-17: [7.315, 0.0, 62.186]
  B2-17: [7.315, 7.315, 62.186]
  B3-17: [7.315, 14.63, 62.186]
  C1-17: [14.63, 0.0, 62.186]
  C2-17: [14.63, 7.315, 62.186]
  D1-17: [21.945, 0.0, 62.186]
  D2-17: [21.945, 7.315, 62.186]
  A1-18: [0.0, 0.0, 65.844]
  A2-18: [0.0, 7.315, 65.844]
  A3-18: [0.0, 14.63, 65.844]
  B1-18: [7.315, 0.0, 65.844]
  B2-18: [7.315, 7.315, 65.844]
  B3-18: [7.315, 14.63, 65.844]
  C1-18: [14.63, 0.0, 65.844]
  C2-18: [14.63, 7.315, 65.844]
  D1-18: [21.945, 0.0, 65.844]
  D2-18: [21.945, 7.315, 65.844]
  A1-19: [0.0, 0.0, 69.502]
  A2-19: [0.0, 7.315, 69.502]
  A3-19: [0.0, 14.63, 69.502]
  B1-19: [7.315, 0.0, 69.502]
  B2-19: [7.315, 7.315, 69.502]
  B3-19: [7.315, 14.63, 69.502]
  C1-19: [14.63, 0.0, 69.502]
  C2-19: [14.63, 7.315, 69.502]
  D1-19: [21.945, 0.0, 69.502]
  D2-19: [21.945, 7.315, 69.502]
  A1-20: [0.0, 0.0, 73.16]
  A2-20: [0.0, 7.315, 73.16]
  A3-20: [0.0, 14.63, 73.16]
  B1-20: [7.315, 0.0, 73.16]
  B2-20: [7.315, 7.315, 73.16]
  B3-20: [7.315, 14.63, 73.16]
  C1-20: [14.63, 0.0, 73.16]
  C2-20: [14.63, 7.315, 73.16]
  D1-20: [21.945, 0.0, 73.16]
  D2-20: [21.945, 7.315, 73.16]
supports:
  A1-0: fixed
  A2-0: fixed
  A3-0: fixed
  B1-0: fixed
  B2-0: fixed
  B3-0: fixed
  C1-0: fixed
  C2-0: fixed
  D1-0: fixed
  D2-0: fixed
members:
  cA1-1: {nodes: [A1-0, A1-1], group: corner1}
  cA2-1: {nodes: [A2-0, A2-1], group: side1, roll: 90}
  cA3-1: {nodes: [A3-0, A3-1], group: corner1}
  cB1-1: {nodes: [B1-0, B1-1], group: side1, roll: 90}
  cB2-1: {nodes: [B2-0, B2-1], group: inner1}
  cB3-1: {nodes: [B3-0, B3-1], group: corner1, roll: 90}
  cC1-1: {nodes: [C1-0, C1-1], group: side1}
  cC2-1: {nodes: [C2-0, C2-1], group: side1, roll: 90}
  cD1-1: {nodes: [D1-0, D1-1], group: corner1, roll: 90}
  cD2-1: {nodes: [D2-0, D2-1], group: corner1}
  xA1-1: {nodes: [A1-1, B1-1], group: edge-x1}
  xA2-1: {nodes: [A2-1, B2-1], group: floor-x1}
  xA3-1: {nodes: [A3-1, B3-1], group: edge-x1}
  xB1-1: {nodes: [B1-1, C1-1], group: edge-x1}
  xB2-1: {nodes: [B2-1, C2-1], group: edge-x1}
  xC1-1: {nodes: [C1-1, D1-1], group: edge-x1}
  xC2-1: {nodes: [C2-1, D2-1], group: edge-x1}
  yA1-1: {nodes: [A1-1, A2-1], group: edge-y1}
  yA2-1: {nodes: [A2-1, A3-1], group: edge-y1}
  yB1-1: {nodes: [B1-1, B2-1], group: floor-y1}
  yB2-1: {nodes: [B2-1, B3-1], group: edge-y1}
  yC1-1: {nodes: [C1-1, C2-1], group: floor-y1}
  yD1-1: {nodes: [D1-1, D2-1], group: edge-y1}
  cA1-2: {nodes: [A1-1, A1-2], group: corner1}
  cA2-2: {nodes: [A2-1, A2-2], group: side1, roll: 90}
  cA3-2: {nodes: [A3-1, A3-2], group: corner1}
  cB1-2: {nodes: [B1-1, B1-2], group: side1, roll: 90}
  cB2-2: {nodes: [B2-1, B2-2], group: inner1}
  cB3-2: {nodes: [B3-1, B3-2], group: corner1, roll: 90}
  cC1-2: {nodes: [C1-1, C1-2], group: side1}
  cC2-2: {nodes: [C2-1, C2-2], group: side1, roll: 90}
  cD1-2: {nodes: [D1-1, D1-2], group: corner1, roll: 90}
  cD2-2: {nodes: [D2-1, D2-2], group: corner1}
  xA1-2: {nodes: [A1-2, B1-2], group: edge-x1}
  xA2-2: {nodes: [A2-2, B2-2], group: floor-x1}
  xA3-2: {nodes: [A3-2, B3-2], group: edge-x1}
  xB1-2: {nodes: [B1-2, C1-2], group: edge-x1}
  xB2-2: {nodes: [B2-2, C2-2], group: edge-x1}
  xC1-2: {nodes: [C1-2, D1-2], group: edge-x1}
  xC2-2: {nodes: [C2-2, D2-2], group: edge-x1}
  yA1-2: {nodes: [A1-2, A2-2], group: edge-y1}
  yA2-2: {nodes: [A2-2, A3-2], group: edge-y1}
  yB1-2: {nodes: [B1-2, B2-2], group: floor-y1}
  yB2-2: {nodes: [B2-2, B3-2], group: edge-y1}
  yC1-2: {nodes: [C1-2, C2-2], group: floor-y1}
  yD1-2: {nodes: [D1-2, D2-2], group: edge-y1}
  cA1-3: {nodes: [A1-2, A1-3], group: corner1}
  cA2-3: {nodes: [A2-2, A2-3], group: side1, roll: 90}
  cA3-3: {nodes: [A3-2, A3-3], group: corner1}
  cB1-3: {nodes: [B1-2, B1-3], group: side1, roll: 90}
  cB2-3: {nodes: [B2-2, B2-3], group: inner1}
  cB3-3: {nodes: [B3-2, B3-3], group: corner1, roll: 90}
  cC1-3: {nodes: [C1-2, C1-3], group: side1}
  cC2-3: {nodes: [C2-2, C2-3], group: side1, roll: 90}
  cD1-3: {nodes: [D1-2, D1-3], group: corner1, roll: 90}
  cD2-3: {nodes: [D2-2, D2-3], group: corner1}
  xA1-3: {nodes: [A1-3, B1-3], group: edge-x1}
  xA2-3: {nodes: [A2-3, B2-3], group: floor-x1}
  xA3-3: {nodes: [A3-3, B3-3], group: edge-x1}
  xB1-3: {nodes: [B1-3, C1-3], group: edge-x1}
  xB2-3: {nodes: [B2-3, C2-3], group: edge-x1}
  xC1-3: {nodes: [C1-3, D1-3], group: edge-x1}
  xC2-3: {nodes: [C2-3, D2-3], group: edge-x1}
  yA1-3: {nodes: [A1-3, A2-3], group: edge-y1}
  yA2-3: {nodes: [A2-3, A3-3], group: edge-y1}
  yB1-3: {nodes: [B1-3, B2-3], group: floor-y1}
  yB2-3: {nodes: [B2-3, B3-3], group: edge-y1}
  yC1-3: {nodes: [C1-3, C2-3], group: floor-y1}
  yD1-3: {nodes: [D1-3, D2-3], group: edge-y1}
  cA1-4: {nodes: [A1-3, A1-4], group: corner2}
  cA2-4: {nodes: [A2-3, A2-4], group: side2, roll: 90}
  cA3-4: {nodes: [A3-3, A3-4], group: corner2}
  cB1-4: {nodes: [B1-3, B1-4], group: side2, roll: 90}
  cB2-4: {nodes: [B2-3, B2-4], group: inner2}
  cB3-4: {nodes: [B3-3, B3-4], group: corner2, roll: 90}
  cC1-4: {nodes: [C1-3, C1-4], group: side2}
  cC2-4: {nodes: [C2-3, C2-4], group: side2, roll: 90}
  cD1-4: {nodes: [D1-3, D1-4], group: corner2, roll: 90}
  cD2-4: {nodes: [D2-3, D2-4], group: corner2}
  xA1-4: {nodes: [A1-4, B1-4], group: edge-x1}
  xA2-4: {nodes: [A2-4, B2-4], group: floor-x1}
  xA3-4: {nodes: [A3-4, B3-4], group: edge-x1}
  xB1-4: {nodes: [B1-4, C1-4], group: edge-x1}
  xB2-4: {nodes: [B2-4, C2-4], group: edge-x1}
  xC1-4: {nodes: [C1-4, D1-4], group: edge-x1}
  xC2-4: {nodes: [C2-4, D2-4], group: edge-x1}
  yA1-4: {nodes: [A1-4, A2-4], group: edge-y1}
  yA2-4: {nodes: [A2-4, A3-4], group: edge-y1}
  yB1-4: {nodes: [B1-4, B2-4], group: floor-y1}
  yB2-4: {nodes: [B2-4, B3-4], group: edge-y1}
  yC1-4: {nodes: [C1-4, C2-4], group: floor-y1}
  yD1-4: {nodes: [D1-4, D2-4], group: edge-y1}
  cA1-5: {nodes: [A1-4, A1-5], group: corner2}
  cA2-5: {nodes: [A2-4, A2-5], group: side2, roll: 90}
  cA3-5: {nodes: [A3-4, A3-5], group: corner2}
  cB1-5: {nodes: [B1-4, B1-5], group: side2, roll: 90}
  cB2-5: {nodes: [B2-4, B2-5], group: inner2}
  cB3-5: {nodes: [B3-4, B3-5], group: corner2, roll: 90}
  cC1-5: {nodes: [C1-4, C1-5], group: side2}
  cC2-5: {nodes: [C2-4, C2-5], group: side2, roll: 90}
  cD1-5: {nodes: [D1-4, D1-5], group: corner2, roll: 90}
  cD2-5: {nodes: [D2-4, D2-5], group: corner2}
  xA1-5: {nodes: [A1-5, B1-5], group: edge-x2}
  xA2-5: {nodes: [A2-5, B2-5], group: floor-x2}
  xA3-5: {nodes: [A3-5, B3-5], group: edge-x2}
  xB1-5: {nodes: [B1-5, C1-5], group: edge-x2}
  xB2-5: {nodes: [B2-5, C2-5], group: edge-x2}
  xC1-5: {nodes: [C1-5, D1-5], group: edge-x2}
  xC2-5: {nodes: [C2-5, D2-5], group: edge-x2}
  yA1-5: {nodes: [A1-5, A2-5], group: edge-y2}
  yA2-5: {nodes: [A2-5, A3-5], group: edge-y2}
  yB1-5: {nodes: [B1-5, B2-5], group: floor-y2}
  yB2-5: {nodes: [B2-5, B3-5], group: edge-y2}
  yC1-5: {nodes: [C1-5, C2-5], group: floor-y2}
  yD1-5: {nodes: [D1-5, D2-5], group: edge-y2}
  cA1-6: {nodes: [A1-5, A1-6], group: corner2}
  cA2-6: {nodes: [A2-5, A2-6], group: side2, roll: 90}
  cA3-6: {nodes: [A3-5, A3-6], group: corner2}
  cB1-6: {nodes: [B1-5, B1-6], group: side2, roll: 90}
  cB2-6: {nodes: [B2-5, B2-6], group: inner2}
  cB3-6: {nodes: [B3-5, B3-6], group: corner2, roll: 90}
  cC1-6: {nodes: [C1-5, C1-6], group: side2}
  cC2-6: {nodes: [C2-5, C2-6], group: side2, roll: 90}
  cD1-6: {nodes: [D1-5, D1-6], group: corner2, roll: 90}
  cD2-6: {nodes: [D2-5, D2-6], group: corner2}
  xA1-6: {nodes: [A1-6, B1-6], group: edge-x2}
  xA2-6: {nodes: [A2-6, B2-6], group: floor-x2}
  xA3-6: {nodes: [A3-6, B3-6], group: edge-x2}
  xB1-6: {nodes: [B1-6, C1-6], group: edge-x2}
  xB2-6: {nodes: [B2-6, C2-6], group: edge-x2}
  xC1-6: {nodes: [C1-6, D1-6], group: edge-x2}
  xC2-6: {nodes: [C2-6, D2-6], group: edge-x2}
  yA1-6: {nodes: [A1-6, A2-6], group: edge-y2}
  yA2-6: {nodes: [A2-6, A3-6], group: edge-y2}
  yB1-6: {nodes: [B1-6, B2-6], group: floor-y2}
  yB2-6: {nodes: [B2-6, B3-6], group: edge-y2}
  yC1-6: {nodes: [C1-6, C2-6], group: floor-y2}
  yD1-6: {nodes: [D1-6, D2-6], group: edge-y2}
  cA1-7: {nodes: [A1-6, A1-7], group: corner3}
  cA2-7: {nodes: [A2-6, A2-7], group: side3, roll: 90}
  cA3-7: {nodes: [A3-6, A3-7], group: corner3}
  cB1-7: {nodes: [B1-6, B1-7], group: side3, roll: 90}
  cB2-7: {nodes: [B2-6, B2-7], group: inner3}
  cB3-7: {nodes: [B3-6, B3-7], group: corner3, roll: 90}
  cC1-7: {nodes: [C1-6, C1-7], group: side3}
  cC2-7: {nodes: [C2-6, C2-7], group: side3, roll: 90}
  cD1-7: {nodes: [D1-6, D1-7], group: corner3, roll: 90}
  cD2-7: {nodes: [D2-6, D2-7], group: corner3}
  xA1-7: {nodes: [A1-7, B1-7], group: edge-x2}
  xA2-7: {nodes: [A2-7, B2-7], group: floor-x2}
  xA3-7: {nodes: [A3-7, B3-7], group: edge-x2}
  xB1-7: {nodes: [B1-7, C1-7], group: edge-x2}
  xB2-7: {nodes: [B2-7, C2-7], group: edge-x2}
  xC1-7: {nodes: [C1-7, D1-7], group: edge-x2}
  xC2-7: {nodes: [C2-7, D2-7], group: edge-x2}
  yA1-7: {nodes: [A1-7, A2-7], group: edge-y2}
  yA2-7: {nodes: [A2-7, A3-7], group: edge-y2}
  yB1-7: {nodes: [B1-7, B2-7], group: floor-y2}
  yB2-7: {nodes: [B2-7, B3-7], group: edge-y2}
  yC1-7: {nodes: [C1-7, C2-7], group: floor-y2}
  yD1-7: {nodes: [D1-7, D2-7], group: edge-y2}
  cA1-8: {nodes: [A1-7, A1-8], group: corner3}
  cA2-8: {nodes: [A2-7, A2-8], group: side3, roll: 90}
  cA3-8: {nodes: [A3-7, A3-8], group: corner3}
  cB1-8: {nodes: [B1-7, B1-8], group: side3, roll: 90}
  cB2-8: {nodes: [B2-7, B2-8], group: inner3}
  cB3-8: {nodes: [B3-7, B3-8], group: corner3, roll: 90}
  cC1-8: {nodes: [C1-7, C1-8], group: side3}
  cC2-8: {nodes: [C2-7, C2-8], group: side3, roll: 90}
  cD1-8: {nodes: [D1-7, D1-8], group: corner3, roll: 90}
  cD2-8: {nodes: [D2-7, D2-8], group: corner3}
  xA1-8: {nodes: [A1-8, B1-8], group: edge-x2}
  xA2-8: {nodes: [A2-8, B2-8], group: floor-x2}
  xA3-8: {nodes: [A3-8, B3-8], group: edge-x2}
  xB1-8: {nodes: [B1-8, C1-8], group: edge-x2}
  xB2-8: {nodes: [B2-8, C2-8], group: edge-x2}
  xC1-8: {nodes: [C1-8, D1-8], group: edge-x2}
  xC2-8: {nodes: [C2-8, D2-8], group: edge-x2}
  yA1-8: {nodes: [A1-8, A2-8], group: edge-y2}
  yA2-8: {nodes: [A2-8, A3-8], group: edge-y2}
  yB1-8: {nodes: [B1-8, B2-8], group: floor-y2}
  yB2-8: {nodes: [B2-8, B3-8], group: edge-y2}
  yC1-8: {nodes: [C1-8, C2-8], group: floor-y2}
  yD1-8: {nodes: [D1-8, D2-8], group: edge-y2}
  cA1-9: {nodes: [A1-8, A1-9], group: corner3}
  cA2-9: {nodes: [A2-8, A2-9], group: side3, roll: 90}
  cA3-9: {nodes: [A3-8, A3-9], group: corner3}
  cB1-9: {nodes: [B1-8, B1-9], group: side3, roll: 90}
  cB2-9: {nodes: [B2-8, B2-9], group: inner3}
  cB3-9: {nodes: [B3-8, B3-9], group: corner3, roll: 90}
  cC1-9: {nodes: [C1-8, C1-9], group: side3}
  cC2-9: {nodes: [C2-8, C2-9], group: side3, roll: 90}
  cD1-9: {nodes: [D1-8, D1-9], group: corner3, roll: 90}
  cD2-9: {nodes: [D2-8, D2-9], group: corner3}
  xA1-9: {nodes: [A1-9, B1-9], group: edge-x3}
  xA2-9: {nodes: [A2-9, B2-9], group: floor-x3}
  xA3-9: {nodes: [A3-9, B3-9], group: edge-x3}
  xB1-9: {nodes: [B1-9, C1-9], group: edge-x3}
  xB2-9: {nodes: [B2-9, C2-9], group: edge-x3}
  xC1-9: {nodes: [C1-9, D1-9], group: edge-x3}
  xC2-9: {nodes: [C2-9, D2-9], group: edge-x3}
  yA1-9: {nodes: [A1-9, A2-9], group: edge-y3}
  yA2-9: {nodes: [A2-9, A3-9], group: edge-y3}
  yB1-9: {nodes: [B1-9, B2-9], group: floor-y3}
  yB2-9: {nodes: [B2-9, B3-9], group: edge-y3}
  yC1-9: {nodes: [C1-9, C2-9], group: floor-y3}
  yD1-9: {nodes: [D1-9, D2-9], group: edge-y3}
  cA1-10: {nodes: [A1-9, A1-10], group: corner4}
  cA2-10: {nodes: [A2-9, A2-10], group: side4, roll: 90}
  cA3-10: {nodes: [A3-9, A3-10], group: corner4}
  cB1-10: {nodes: [B1-9, B1-10], group: side4, roll: 90}
  cB2-10: {nodes: [B2-9, B2-10], group: inner4}
  cB3-10: {nodes: [B3-9, B3-10], group: corner4, roll: 90}
  cC1-10: {nodes: [C1-9, C1-10], group: side4}
  cC2-10: {nodes: [C2-9, C2-10], group: side4, roll: 90}
  cD1-10: {nodes: [D1-9, D1-10], group: corner4, roll: 90}
  cD2-10: {nodes: [D2-9, D2-10], group: corner4}
  xA1-10: {nodes: [A1-10, B1-10], group: edge-x3}
  xA2-10: {nodes: [A2-10, B2-10], group: floor-x3}
  xA3-10: {nodes: [A3-10, B3-10], group: edge-x3}
  xB1-10: {nodes: [B1-10, C1-10], group: edge-x3}
  xB2-10: {nodes: [B2-10, C2-10], group: edge-x3}
  xC1-10: {nodes: [C1-10, D1-10], group: edge-x3}
  xC2-10: {nodes: [C2-10, D2-10], group: edge-x3}
  yA1-10: {nodes: [A1-10, A2-10], group: edge-y3}
  yA2-10: {nodes: [A2-10, A3-10], group: edge-y3}
  yB1-10: {nodes: [B1-10, B2-10], group: floor-y3}
  yB2-10: {nodes: [B2-10, B3-10], group: edge-y3}
  yC1-10: {nodes: [C1-10, C2-10], group: floor-y3}
  yD1-10: {nodes: [D1-10, D2-10], group: edge-y3}
  cA1-11: {nodes: [A1-10, A1-11], group: corner4}
  cA2-11: {nodes: [A2-10, A2-11], group: side4, roll: 90}
  cA3-11: {nodes: [A3-10, A3-11], group: corner4}
  cB1-11: {nodes: [B1-10, B1-11], group: side4, roll: 90}
  cB2-11: {nodes: [B2-10, B2-11], group: inner4}
  cB3-11: {nodes: [B3-10, B3-11], group: corner4, roll: 90}
  cC1-11: {nodes: [C1-10, C1-11], group: side4}
  cC2-11: {nodes: [C2-10, C2-11], group: side4, roll: 90}
  cD1-11: {nodes: [D1-10, D1-11], group: corner4, roll: 90}
  cD2-11: {nodes: [D2-10, D2-11], group: corner4}
  xA1-11: {nodes: [A1-11, B1-11], group: edge-x3}
  xA2-11: {nodes: [A2-11, B2-11], group: floor-x3}
  xA3-11: {nodes: [A3-11, B3-11], group: edge-x3}
  xB1-11: {nodes: [B1-11, C1-11], group: edge-x3}
  xB2-11: {nodes: [B2-11, C2-11], group: edge-x3}
  xC1-11: {nodes: [C1-11, D1-11], group: edge-x3}
  xC2-11: {nodes: [C2-11, D2-11], group: edge-x3}
  yA1-11: {nodes: [A1-11, A2-11], group: edge-y3}
  yA2-11: {nodes: [A2-11, A3-11], group: edge-y3}
  yB1-11: {nodes: [B1-11, B2-11], group: floor-y3}
  yB2-11: {nodes: [B2-11, B3-11], group: edge-y3}
  yC1-11: {nodes: [C1-11, C2-11], group: floor-y3}
  yD1-11: {nodes: [D1-11, D2-11], group: edge-y3}
  cA1-12: {nodes: [A1-11, A1-12], group: corner4}
  cA2-12: {nodes: [A2-11, A2-12], group: side4, roll: 90}
  cA3-12: {nodes: [A3-11, A3-12], group: corner4}
  cB1-12: {nodes: [B1-11, B1-12], group: side4, roll: 90}
  cB2-12: {nodes: [B2-11, B2-12], group: inner4}
  cB3-12: {nodes: [B3-11, B3-12], group: corner4, roll: 90}
  cC1-12: {nodes: [C1-11, C1-12], group: side4}
  cC2-12: {nodes: [C2-11, C2-12], group: side4, roll: 90}
  cD1-12: {nodes: [D1-11, D1-12], group: corner4, roll: 90}
  cD2-12: {nodes: [D2-11, D2-12], group: corner4}
  xA1-12: {nodes: [A1-12, B1-12], group: edge-x3}
  xA2-12: {nodes: [A2-12, B2-12], group: floor-x3}
  xA3-12: {nodes: [A3-12, B3-12], group: edge-x3}
  xB1-12: {nodes: [B1-12, C1-12], group: edge-x3}
  xB2-12: {nodes: [B2-12, C2-12], group: edge-x3}
  xC1-12: {nodes: [C1-12, D1-12], group: edge-x3}
  xC2-12: {nodes: [C2-12, D2-12], group: edge-x3}
  yA1-12: {nodes: [A1-12, A2-12], group: edge-y3}
  yA2-12: {nodes: [A2-12, A3-12], group: edge-y3}
  yB1-12: {nodes: [B1-12, B2-12], group: floor-y3}
  yB2-12: {nodes: [B2-12, B3-12], group: edge-y3}
  yC1-12: {nodes: [C1-12, C2-12], group: floor-y3}
  yD1-12: {nodes: [D1-12, D2-12], group: edge-y3}
  cA1-13: {nodes: [A1-12, A1-13], group: corner5}
  cA2-13: {nodes: [A2-12, A2-13], group: side5, roll: 90}
  cA3-13: {nodes: [A3-12, A3-13], group: corner5}
  cB1-13: {nodes: [B1-12, B1-13], group: side5, roll: 90}
  cB2-13: {nodes: [B2-12, B2-13], group: inner5}
  cB3-13: {nodes: [B3-12, B3-13], group: corner5, roll: 90}
  cC1-13: {nodes: [C1-12, C1-13], group: side5}
  cC2-13: {nodes: [C2-12, C2-13], group: side5, roll: 90}
  cD1-13: {nodes: [D1-12, D1-13], group: corner5, roll: 90}
  cD2-13: {nodes: [D2-12, D2-13], group: corner5}
  xA1-13: {nodes: [A1-13, B1-13], group: edge-x4}
  xA2-13: {nodes: [A2-13, B2-13], group: floor-x4}
  xA3-13: {nodes: [A3-13, B3-13], group: edge-x4}
  xB1-13: {nodes: [B1-13, C1-13], group: edge-x4}
  xB2-13: {nodes: [B2-13, C2-13], group: edge-x4}
  xC1-13: {nodes: [C1-13, D1-13], group: edge-x4}
  xC2-13: {nodes: [C2-13, D2-13], group: edge-x4}
  yA1-13: {nodes: [A1-13, A2-13], group: edge-y4}
  yA2-13: {nodes: [A2-13, A3-13], group: edge-y4}
  yB1-13: {nodes: [B1-13, B2-13], group: floor-y4}
  yB2-13: {nodes: [B2-13, B3-13], group: edge-y4}
  yC1-13: {nodes: [C1-13, C2-13], group: floor-y4}
  yD1-13: {nodes: [D1-13, D2-13], group: edge-y4}
  cA1-14: {nodes: [A1-13, A1-14], group: corner5}
  cA2-14: {nodes: [A2-13, A2-14], group: side5, roll: 90}
  cA3-14: {nodes: [A3-13, A3-14], group: corner5}
  cB1-14: {nodes: [B1-13, B1-14], group: side5, roll: 90}
  cB2-14: {nodes: [B2-13, B2-14], group: inner5}
  cB3-14: {nodes: [B3-13, B3-14], group: corner5, roll: 90}
  cC1-14: {nodes: [C1-13, C1-14], group: side5}
  cC2-14: {nodes: [C2-13, C2-14], group: side5, roll: 90}
  cD1-14: {nodes: [D1-13, D1-14], group: corner5, roll: 90}
  cD2-14: {nodes: [D2-13, D2-14], group: corner5}
  xA1-14: {nodes: [A1-14, B1-14], group: edge-x4}
  xA2-14: {nodes: [A2-14, B2-14], group: floor-x4}
  xA3-14: {nodes: [A3-14, B3-14], group: edge-x4}
  xB1-14: {nodes: [B1-14, C1-14], group: edge-x4}
  xB2-14: {nodes: [B2-14, C2-14], group: edge-x4}
  xC1-14: {nodes: [C1-14, D1-14], group: edge-x4}
  xC2-14: {nodes: [C2-14, D2-14], group: edge-x4}
  yA1-14: {nodes: [A1-14, A2-14], group: edge-y4}
  yA2-14: {nodes: [A2-14, A3-14], group: edge-y4}
  yB1-14: {nodes: [B1-14, B2-14], group: floor-y4}
  yB2-14: {nodes: [B2-14, B3-14], group: edge-y4}
  yC1-14: {nodes: [C1-14, C2-14], group: floor-y4}
  yD1-14: {nodes: [D1-14, D2-14], group: edge-y4}
  cA1-15: {nodes: [A1-14, A1-15], group: corner5}
  cA2-15: {nodes: [A2-14, A2-15], group: side5, roll: 90}
  cA3-15: {nodes: [A3-14, A3-15], group: corner5}
  cB1-15: {nodes: [B1-14, B1-15], group: side5, roll: 90}
  cB2-15: {nodes: [B2-14, B2-15], group: inner5}
  cB3-15: {nodes: [B3-14, B3-15], group: corner5, roll: 90}
  cC1-15: {nodes: [C1-14, C1-15], group: side5}
  cC2-15: {nodes: [C2-14, C2-15], group: side5, roll: 90}
  cD1-15: {nodes: [D1-14, D1-15], group: corner5, roll: 90}
  cD2-15: {nodes: [D2-14, D2-15], group: corner5}
  xA1-15: {nodes: [A1-15, B1-15], group: edge-x4}
  xA2-15: {nodes: [A2-15, B2-15], group: floor-x4}
  xA3-15: {nodes: [A3-15, B3-15], group: edge-x4}
  xB1-15: {nodes: [B1-15, C1-15], group: edge-x4}
  xB2-15: {nodes: [B2-15, C2-15], group: edge-x4}
  xC1-15: {nodes: [C1-15, D1-15], group: edge-x4}
  xC2-15: {nodes: [C2-15, D2-15], group: edge-x4}
  yA1-15: {nodes: [A1-15, A2-15], group: edge-y4}
  yA2-15: {nodes: [A2-15, A3-15], group: edge-y4}
  yB1-15: {nodes: [B1-15, B2-15], group: floor-y4}
  yB2-15: {nodes: [B2-15, B3-15], group: edge-y4}
  yC1-15: {nodes: [C1-15, C2-15], group: floor-y4}
  yD1-15: {nodes: [D1-15, D2-15], group: edge-y4}
  cA1-16: {nodes: [A1-15, A1-16], group: corner6}
  cA2-16: {nodes: [A2-15, A2-16], group: side6, roll: 90}
  cA3-16: {nodes: [A3-15, A3-16], group: corner6}
  cB1-16: {nodes: [B1-15, B1-16], group: side6, roll: 90}
  cB2-16: {nodes: [B2-15, B2-16], group: inner6}
  cB3-16: {nodes: [B3-15, B3-16], group: corner6, roll: 90}
  cC1-16: {nodes: [C1-15, C1-16], group: side6}
  cC2-16: {nodes: [C2-15, C2-16], group: side6, roll: 90}
  cD1-16: {nodes: [D1-15, D1-16], group: corner6, roll: 90}
  cD2-16: {nodes: [D2-15, D2-16], group: corner6}
  xA1-16: {nodes: [A1-16, B1-16], group: edge-x4}
  xA2-16: {nodes: [A2-16, B2-16], group: floor-x4}
  xA3-16: {nodes: [A3-16, B3-16], group: edge-x4}
  xB1-16: {nodes: [B1-16, C1-16], group: edge-x4}
  xB2-16: {nodes: [B2-16, C2-16], group: edge-x4}
  xC1-16: {nodes: [C1-16, D1-16], group: edge-x4}
  xC2-16: {nodes: [C2-16, D2-16], group: edge-x4}
  yA1-16: {nodes: [A1-16, A2-16], group: edge-y4}
  yA2-16: {nodes: [A2-16, A3-16], group: edge-y4}
  yB1-16: {nodes: [B1-16, B2-16], group: floor-y4}
  yB2-16: {nodes: [B2-16, B3-16], group: edge-y4}
  yC1-16: {nodes: [C1-16, C2-16], group: floor-y4}
  yD1-16: {nodes: [D1-16, D2-16], group: edge-y4}
  cA1-17: {nodes: [A1-16, A1-17], group: corner6}
  cA2-17: {nodes: [A2-16, A2-17], group: side6, roll: 90}
  cA3-17: {nodes: [A3-16, A3-17], group: corner6}
  cB1-17: {nodes: [B1-16, B1-17], group: side6, roll: 90}
  cB2-17: {nodes: [B2-16, B2-17], group: inner6}
  cB3-17: {nodes: [B3-16, B3-17], group: corner6, roll: 90}
  cC1-17: {nodes: [C1-16, C1-17], group: side6}
  cC2-17: {nodes: [C2-16, C2-17], group: side6, roll: 90}
  cD1-17: {nodes: [D1-16, D1-17], group: corner6, roll: 90}
  cD2-17: {nodes: [D2-16, D2-17], group: corner6}
  xA1-17: {nodes: [A1-17, B1-17], group: edge-x5}
  xA2-17: {nodes: [A2-17, B2-17], group: floor-x5}
  xA3-17: {nodes: [A3-17, B3-17], group: edge-x5}
  xB1-17: {nodes: [B1-17, C1-17], group: edge-x5}
  xB2-17: {nodes: [B2-17, C2-17], group: edge-x5}
  xC1-17: {nodes: [C1-17, D1-17], group: edge-x5}
  xC2-17: {nodes: [C2-17, D2-17], group: edge-x5}
  yA1-17: {nodes: [A1-17, A2-17], group: edge-y5}
  yA2-17: {nodes: [A2-17, A3-17], group: edge-y5}
  yB1-17: {nodes: [B1-17, B2-17], group: floor-y5}
  yB2-17: {nodes: [B2-17, B3-17], group: edge-y5}
  yC1-17: {nodes: [C1-17, C2-17], group: floor-y5}
  yD1-17: {nodes: [D1-17, D2-17], group: edge-y5}
  cA1-18: {nodes: [A1-17, A1-18], group: corner6}
  cA2-18: {nodes: [A2-17, A2-18], group: side6, roll: 90}
  cA3-18: {nodes: [A3-17, A3-18], group: corner6}
  cB1-18: {nodes: [B1-17, B1-18], group: side6, roll: 90}
  cB2-18: {nodes: [B2-17, B2-18], group: inner6}
  cB3-18: {nodes: [B3-17, B3-18], group: corner6, roll: 90}
  cC1-18: {nodes: [C1-17, C1-18], group: side6}
  cC2-18: {nodes: [C2-17, C2-18], group: side6, roll: 90}
  cD1-18: {nodes: [D1-17, D1-18], group: corner6, roll: 90}
  cD2-18: {nodes: [D2-17, D2-18], group: corner6}
  xA1-18: {nodes: [A1-18, B1-18], group: edge-x5}
  xA2-18: {nodes: [A2-18, B2-18], group: floor-x5}
  xA3-18: {nodes: [A3-18, B3-18], group: edge-x5}
  xB1-18: {nodes: [B1-18, C1-18], group: edge-x5}
  xB2-18: {nodes: [B2-18, C2-18], group: edge-x5}
  xC1-18: {nodes: [C1-18, D1-18], group: edge-x5}
  xC2-18: {nodes: [C2-18, D2-18], group: edge-x5}
  yA1-18: {nodes: [A1-18, A2-18], group: edge-y5}
  yA2-18: {nodes: [A2-18, A3-18], group: edge-y5}
  yB1-18: {nodes: [B1-18, B2-18], group: floor-y5}
  yB2-18: {nodes: [B2-18, B3-18], group: edge-y5}
  yC1-18: {nodes: [C1-18, C2-18], group: floor-y5}
  yD1-18: {nodes: [D1-18, D2-18], group: edge-y5}
  cA1-19: {nodes: [A1-18, A1-19], group: corner7}
  cA2-19: {nodes: [A2-18, A2-19], group: side7, roll: 90}
  cA3-19: {nodes: [A3-18, A3-19], group: corner7}
  cB1-19: {nodes: [B1-18, B1-19], group: side7, roll: 90}
  cB2-19: {nodes: [B2-18, B2-19], group: inner7}
  cB3-19: {nodes: [B3-18, B3-19], group: corner7, roll: 90}
  cC1-19: {nodes: [C1-18, C1-19], group: side7}
  cC2-19: {nodes: [C2-18, C2-19], group: side7, roll: 90}
  cD1-19: {nodes: [D1-18, D1-19], group: corner7, roll: 90}
  cD2-19: {nodes: [D2-18, D2-19], group: corner7}
  xA1-19: {nodes: [A1-19, B1-19], group: edge-x5}
  xA2-19: {nodes: [A2-19, B2-19], group: floor-x5}
  xA3-19: {nodes: [A3-19, B3-19], group: edge-x5}
  xB1-19: {nodes: [B1-19, C1-19], group: edge-x5}
  xB2-19: {nodes: [B2-19, C2-19], group: edge-x5}
  xC1-19: {nodes: [C1-19, D1-19], group: edge-x5}
  xC2-19: {nodes: [C2-19, D2-19], group: edge-x5}
  yA1-19: {nodes: [A1-19, A2-19], group: edge-y5}
  yA2-19: {nodes: [A2-19, A3-19], group: edge-y5}
  yB1-19: {nodes: [B1-19, B2-19], group: floor-y5}
  yB2-19: {nodes: [B2-19, B3-19], group: edge-y5}
  yC1-19: {nodes: [C1-19, C2-19], group: floor-y5}
  yD1-19: {nodes: [D1-19, D2-19], group: edge-y5}
  cA1-20: {nodes: [A1-19, A1-20], group: corner7}
  cA2-20: {nodes: [A2-19, A2-20], group: side7, roll: 90}
  cA3-20: {nodes: [A3-19, A3-20], group: corner7}
  cB1-20: {nodes: [B1-19, B1-20], group: side7, roll: 90}
  cB2-20: {nodes: [B2-19, B2-20], group: inner7}
  cB3-20: {nodes: [B3-19, B3-20], group: corner7, roll: 90}
  cC1-20: {nodes: [C1-19, C1-20], group: side7}
  cC2-20: {nodes: [C2-19, C2-20], group: side7, roll: 90}
  cD1-20: {nodes: [D1-19, D1-20], group: corner7, roll: 90}
  cD2-20: {nodes: [D2-19, D2-20], group: corner7}
  xA1-20: {nodes: [A1-20, B1-20], group: edge-x5}
  xA2-20: {nodes: [A2-20, B2-20], group: floor-x5}
  xA3-20: {nodes: [A3-20, B3-20], group: edge-x5}
  xB1-20: {nodes: [B1-20, C1-20], group: edge-x5}
  xB2-20: {nodes: [B2-20, C2-20], group: edge-x5}
  xC1-20: {nodes: [C1-20, D1-20], group: edge-x5}
  xC2-20: {nodes: [C2-20, D2-20], group: edge-x5}
  yA1-20: {nodes: [A1-20, A2-20], group: edge-y5}
  yA2-20: {nodes: [A2-20, A3-20], group: edge-y5}
  yB1-20: {nodes: [B1-20, B2-20], group: floor-y5}
  yB2-20: {nodes: [B2-20, B3-20], group: edge-y5}
  yC1-20: {nodes: [C1-20, C2-20], group: floor-y5}
  yD1-20: {nodes: [D1-20, D2-20], group: edge-y5}
cases:
  G:
    kind: permanent
    self_weight: true
    loads:
      - {member: [edge-x1, edge-x2, edge-x3, edge-x4, edge-x5, edge-y1, edge-y2, edge-y3, edge-y4,
          edge-y5], qz: -6.4}
      - {member: [floor-x1, floor-x2, floor-x3, floor-x4, floor-x5, floor-y1, floor-y2, floor-y3,
          floor-y4, floor-y5], qz: -12.8}
  Q:
    kind: imposed
    loads:
      - {member: [edge-x1, edge-x2, edge-x3, edge-x4, edge-x5, edge-y1, edge-y2, edge-y3, edge-y4,
          edge-y5], qz: -3.66}
      - {member: [floor-x1, floor-x2, floor-x3, floor-x4, floor-x5, floor-y1, floor-y2, floor-y3,
          floor-y4, floor-y5], qz: -7.32}
  WX:
    kind: wind
    loads:
      - {node: [A1-1, A1-2, A1-3, A1-4, A1-5, A1-6, A1-7, A1-8, A1-9, A1-10, A1-11, A1-12, A1-13,
          A1-14, A1-15, A1-16, A1-17, A1-18, A1-19, A2-20, A3-1, A3-2, A3-3, A3-4, A3-5, A3-6, A3-7,
          A3-8, A3-9, A3-10, A3-11, A3-12, A3-13, A3-14, A3-15, A3-16, A3-17, A3-18, A3-19], fx:
          12.84}
      - {node: [A1-20, A3-20], fx: 6.42}
      - {node: [A2-1, A2-2, A2-3, A2-4, A2-5, A2-6, A2-7, A2-8, A2-9, A2-10, A2-11, A2-12, A2-13,
          A2-14, A2-15, A2-16, A2-17, A2-18, A2-19], fx: 25.69}
  WY:
    kind: wind
    loads:
      - {node: [A1-1, A1-2, A1-3, A1-4, A1-5, A1-6, A1-7, A1-8, A1-9, A1-10, A1-11, A1-12, A1-13,
          A1-14, A1-15, A1-16, A1-17, A1-18, A1-19, B1-20, C1-20, D1-1, D1-2, D1-3, D1-4, D1-5,
          D1-6, D1-7, D1-8, D1-9, D1-10, D1-11, D1-12, D1-13, D1-14, D1-15, D1-16, D1-17, D1-18,
          D1-19], fy: 12.84}
      - {node: [A1-20, D1-20], fy: 6.42}
      - {node: [B1-1, B1-2, B1-3, B1-4, B1-5, B1-6, B1-7, B1-8, B1-9, B1-10, B1-11, B1-12, B1-13,
          B1-14, B1-15, B1-16, B1-17, B1-18, B1-19, C1-1, C1-2, C1-3, C1-4, C1-5, C1-6, C1-7, C1-8,
          C1-9, C1-10, C1-11, C1-12, C1-13, C1-14, C1-15, C1-16, C1-17, C1-18, C1-19], fy: 25.69}
combinations:
  wind+X: {factors: {G: 1.35, Q: 1.05, WX: 1.5}}
  wind-X: {factors: {G: 1.35, Q: 1.05, WX: -1.5}}
  wind+Y: {factors: {G: 1.35, Q: 1.05, WY: 1.5}}
  wind-Y: {factors: {G: 1.35, Q: 1.05, WY: -1.5}}
  imposed-X: {factors: {G: 1.35, Q: 1.5, WX: 0.9}}
  imposed-Y: {factors: {G: 1.35, Q: 1.5, WY: 0.9}}
  service-X: {state: SLS, factors: {G: 1, Q: 0.7, WX: 1}}
  service-Y: {state: SLS, factors: {G: 1, Q: 0.7, WY: 1}}
limits:
  - {drift: h/300}
  - {sway: H/500}
  - {deflection: L/250}
analysis: {order: 2}
design: {code: EN1993}
