# Invented, from a seeded generator.
format: 1
reference: R38
name: x
year_built: 1975
materials:
  c: {type: concrete, basis: characteristic, fcu_mpa: 50}
  hy: {type: reinforcement, basis: characteristic, fy_mpa: 460, surface: deformed_type_2}
  slab: {type: concrete, basis: characteristic, fcu_mpa: 37}
  strand: {type: prestressing, basis: characteristic, fpu_mpa: 1770}
sections:
  s:
    member: beam
    shape: {type: tee, flange_width_mm: 2000, flange_depth_mm: 200, web_width_mm: 300, depth_mm: 1620}
    concrete: c
    bars:
    - {name: top, diameter_mm: 20, count: 10, depth_mm: 55, steel: hy}
    - {name: bot, diameter_mm: 20, count: 3, depth_mm: 1565, steel: hy}
    links: {name: links, diameter_mm: 8, spacing_mm: 150, steel: hy, legs: 2}
    tendons:
    - {name: a, area_mm2: 2028, depth_mm: 1480, steel: strand, system: post_tensioned, count: 1, form: strand, diameter_mm: 12.5,
      strands: 7, duct_mm: 70}
    - {name: b, area_mm2: 1352, depth_mm: 1370, steel: strand, system: post_tensioned, count: 1, form: strand, diameter_mm: 12.5,
      strands: 12, duct_mm: 55}
deck:
  analysis: line_beam
  spans_m: [21.7, 24.7]
  lane_share: 0.52
  regions:
  - {from_m: 0, to_m: 46.4, section: s}
  permanent_loads:
  - {type: self_weight, unit_weight_kn_m3: 24}
  - {type: surfacing, load_kn_m: 4.1}
prestress:
  runs:
  - tendons: a
    from_m: -0.3
    to_m: 46.7
    profile:
    - {at_m: -0.3, depth_mm: 697}
    - {at_m: 11.94, depth_mm: 1480, level: true}
    - {at_m: 21.7, depth_mm: 380, level: true}
    - {at_m: 34.05, depth_mm: 1480, level: true}
    - {at_m: 46.7, depth_mm: 697}
    stressing:
      jacking_mpa: 1400
      relaxation_pct: 2.5
      jacked_from: both
      draw_in_mm: 6
      friction: {surface: steel_on_steel, duct: rigid}
  - tendons: b
    from_m: -0.3
    to_m: 46.7
    profile:
    - {at_m: -0.3, depth_mm: 651}
    - {at_m: 9.55, depth_mm: 1370, level: true}
    - {at_m: 21.7, depth_mm: 220, level: true}
    - {at_m: 34.3, depth_mm: 1370, level: true}
    - {at_m: 46.7, depth_mm: 651}
    stressing:
      jacking_mpa: 1400
      relaxation_pct: 2.5
      jacked_from: both
      draw_in_mm: 6
      friction: {surface: steel_on_steel, duct: rigid}
  transfer_strength_mpa: 38
