# Invented, from a seeded generator.
format: 1
reference: R480
name: x
year_built: 1975
traffic:
  flow: low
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
    shape: {type: tee, flange_width_mm: 1200, flange_depth_mm: 200, web_width_mm: 500, depth_mm: 1420}
    concrete: c
    bars:
    - {name: top, diameter_mm: 25, count: 10, depth_mm: 55, steel: hy}
    - {name: bot, diameter_mm: 25, count: 3, depth_mm: 1365, steel: hy}
    links: {name: links, diameter_mm: 8, spacing_mm: 450, steel: hy, legs: 2}
    tendons:
    - {name: a, area_mm2: 2820, depth_mm: 1280, steel: strand, system: post_tensioned, count: 2, form: strand, diameter_mm: 12.5,
      strands: 12, duct_mm: 55}
    - {name: b, area_mm2: 1880, depth_mm: 1060, steel: strand, system: post_tensioned, count: 2, form: strand, diameter_mm: 12.5,
      strands: 12, duct_mm: 55}
deck:
  analysis: line_beam
  spans_m: [18.2, 23.7, 21.3]
  lane_share: 0.53
  regions:
  - {from_m: 0, to_m: 63.2, section: s}
  permanent_loads:
  - {type: self_weight, unit_weight_kn_m3: 24}
  - {type: surfacing, load_kn_m: 3.9}
  condition_factor: 0.8
prestress:
  runs:
  - tendons: a
    from_m: -0.3
    to_m: 63.5
    profile:
    - {at_m: -0.3, depth_mm: 568}
    - {at_m: 10.37, depth_mm: 1199, level: true}
    - {at_m: 18.2, depth_mm: 330, level: true}
    - {at_m: 30.05, depth_mm: 1280, level: true}
    - {at_m: 41.9, depth_mm: 330, level: true}
    - {at_m: 53.19, depth_mm: 1280, level: true}
    - {at_m: 63.5, depth_mm: 568}
    stressing:
      jacking_mpa: 1400
      relaxation_pct: 2.5
      jacked_from: both
      draw_in_mm: 6
      friction: {surface: steel_on_steel, duct: rigid}
  - tendons: b
    from_m: -0.3
    to_m: 63.5
    profile:
    - {at_m: -0.3, depth_mm: 334}
    - {at_m: 10.37, depth_mm: 983, level: true}
    - {at_m: 18.2, depth_mm: 160, level: true}
    - {at_m: 30.29, depth_mm: 1060, level: true}
    - {at_m: 41.9, depth_mm: 160, level: true}
    - {at_m: 53.4, depth_mm: 1060, level: true}
    - {at_m: 63.5, depth_mm: 334}
    stressing:
      jacking_mpa: 1400
      relaxation_pct: 2.5
      jacked_from: both
      draw_in_mm: 6
      friction: {surface: steel_on_steel, duct: rigid}
  transfer_strength_mpa: 38
deterioration:
- {type: tendon_corrosion, from_m: 28.04, to_m: 28.64, tendons: a, section_loss_pct: 60, affected_pct: 40, grouted: true}
