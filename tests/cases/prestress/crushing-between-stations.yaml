# Invented, from a seeded generator.
format: 1
reference: R500
name: x
year_built: 1975
traffic:
  surface: good
  special_vehicles: [SV80]
materials:
  c: {type: concrete, basis: characteristic, fcu_mpa: 50}
  hy: {type: reinforcement, basis: characteristic, fy_mpa: 460, surface: deformed_type_2}
  slab: {type: concrete, basis: characteristic, fcu_mpa: 37}
  strand: {type: prestressing, basis: characteristic, fpu_mpa: 1770}
sections:
  s:
    member: beam
    shape: {type: tee, flange_width_mm: 2000, flange_depth_mm: 200, web_width_mm: 380, depth_mm: 1250}
    concrete: c
    bars:
    - {name: top, diameter_mm: 25, count: 6, depth_mm: 55, steel: hy}
    - {name: bot, diameter_mm: 12, count: 2, depth_mm: 1195, steel: hy}
    links: {name: links, diameter_mm: 10, spacing_mm: 200, steel: hy, legs: 2}
    tendons:
    - {name: a, area_mm2: 1962, depth_mm: 1110, steel: strand, system: post_tensioned, count: 1, form: strand, diameter_mm: 12.5,
      strands: 12, duct_mm: 55}
    - {name: b, area_mm2: 1308, depth_mm: 1000, steel: strand, system: post_tensioned, count: 2, form: strand, diameter_mm: 12.5,
      strands: 7, duct_mm: 70}
deck:
  analysis: line_beam
  spans_m: [23.8, 21.1, 21.9]
  lane_share: 0.5
  regions:
  - {from_m: 0, to_m: 66.8, section: s}
  permanent_loads:
  - {type: self_weight, unit_weight_kn_m3: 24}
  - {type: surfacing, load_kn_m: 3.9}
prestress:
  runs:
  - tendons: a
    from_m: -0.3
    to_m: 67.1
    profile:
    - {at_m: -0.3, depth_mm: 500}
    - {at_m: 11.66, depth_mm: 1110, level: true}
    - {at_m: 23.8, depth_mm: 380, level: true}
    - {at_m: 33.93, depth_mm: 1110, level: true}
    - {at_m: 44.9, depth_mm: 380, level: true}
    - {at_m: 55.85, depth_mm: 1110, level: true}
    - {at_m: 67.1, depth_mm: 500}
    stressing:
      jacking_mpa: 1400
      relaxation_pct: 2.5
      jacked_from: both
      draw_in_mm: 6
      friction: {surface: steel_on_steel, duct: rigid}
  - tendons: b
    from_m: -0.3
    to_m: 67.1
    profile:
    - {at_m: -0.3, depth_mm: 415}
    - {at_m: 10.95, depth_mm: 1000, level: true}
    - {at_m: 23.8, depth_mm: 220, level: true}
    - {at_m: 34.35, depth_mm: 1000, level: true}
    - {at_m: 44.9, depth_mm: 220, level: true}
    - {at_m: 54.97, depth_mm: 1000, level: true}
    - {at_m: 67.1, depth_mm: 415}
    stressing:
      jacking_mpa: 1400
      relaxation_pct: 2.5
      jacked_from: both
      draw_in_mm: 6
      friction: {surface: steel_on_steel, duct: rigid}
  transfer_strength_mpa: 38
deterioration:
- {type: tendon_corrosion, from_m: 41.57, to_m: 41.62, tendons: b, section_loss_pct: 20, affected_pct: 60}
