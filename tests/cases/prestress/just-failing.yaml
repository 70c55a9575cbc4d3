# Invented, from a seeded generator.
format: 1
reference: R845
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
    shape: {type: tee, flange_width_mm: 1600, flange_depth_mm: 200, web_width_mm: 380, depth_mm: 1020}
    concrete: c
    bars:
    - {name: top, diameter_mm: 20, count: 10, depth_mm: 55, steel: hy}
    - {name: bot, diameter_mm: 25, count: 3, depth_mm: 965, steel: hy}
    links: {name: links, diameter_mm: 12, spacing_mm: 150, steel: hy, legs: 2}
    tendons:
    - {name: a, area_mm2: 1734, depth_mm: 880, steel: strand, system: post_tensioned, prestress_mpa: 850, count: 1,
      form: strand, diameter_mm: 12.5, strands: 12, duct_mm: 70}
    - {name: b, area_mm2: 1156, depth_mm: 660, steel: strand, system: post_tensioned, prestress_mpa: 850, count: 1,
      form: strand, diameter_mm: 12.5, strands: 7, duct_mm: 70}
deck:
  analysis: line_beam
  spans_m: [17.8]
  lane_share: 0.64
  regions:
  - {from_m: 0, to_m: 17.8, section: s}
  permanent_loads:
  - {type: self_weight, unit_weight_kn_m3: 24}
  - {type: surfacing, load_kn_m: 2.8}
  condition_factor: 0.8
  special_share: 0.64
prestress:
  runs:
  - tendons: a
    from_m: -0.3
    to_m: 18.1
    profile:
    - {at_m: -0.3, depth_mm: 398}
    - {at_m: 9.97, depth_mm: 880, level: true}
    - {at_m: 18.1, depth_mm: 398}
  - tendons: b
    from_m: -0.3
    to_m: 18.1
    profile:
    - {at_m: -0.3, depth_mm: 290}
    - {at_m: 9.08, depth_mm: 660, level: true}
    - {at_m: 18.1, depth_mm: 290}
  transfer_strength_mpa: 38
deterioration:
- {type: tendon_corrosion, from_m: 9.17, to_m: 9.77, tendons: a, section_loss_pct: 60, affected_pct: 20}
