# Invented, from a seeded generator.
format: 1
reference: R319
name: x
year_built: 1975
traffic: {flow: low}
materials:
  c: {type: concrete, basis: characteristic, fcu_mpa: 50}
  slab: {type: concrete, basis: characteristic, fcu_mpa: 37}
  strand: {type: prestressing, basis: characteristic, fpu_mpa: 1770}
  hy: {type: reinforcement, basis: characteristic, fy_mpa: 460, surface: deformed_type_2}
sections:
  s:
    member: beam
    shape: {type: tee, flange_width_mm: 1600, flange_depth_mm: 200, web_width_mm: 260, depth_mm: 1220}
    concrete: c
    bars:
    - {name: top, diameter_mm: 20, count: 10, depth_mm: 55, steel: hy}
    - {name: bot, diameter_mm: 25, count: 3, depth_mm: 1165, steel: hy}
    links: {name: links, diameter_mm: 10, spacing_mm: 450, steel: hy, legs: 2}
    tendons:
    - {name: a, area_mm2: 1260, depth_mm: 1120, steel: strand, system: pre_tensioned, prestress_mpa: 850, count: 9,
      form: strand, diameter_mm: 15.2}
    - {name: b, area_mm2: 572, depth_mm: 1060, steel: strand, system: pre_tensioned, prestress_mpa: 850, count: 4,
      form: strand, diameter_mm: 15.2}
    - {name: c, area_mm2: 458, depth_mm: 1000, steel: strand, system: pre_tensioned, prestress_mpa: 850, count: 3,
      form: strand, diameter_mm: 15.2}
    in_situ: {concrete: slab, depth_mm: 200}
deck:
  analysis: line_beam
  spans_m: [20]
  lane_share: 0.36
  regions:
  - {from_m: 0, to_m: 20, section: s}
  permanent_loads:
  - {type: self_weight, unit_weight_kn_m3: 24}
  - {type: surfacing, load_kn_m: 2.5}
  condition_factor: 0.8
prestress:
  runs:
  - {tendons: a, from_m: -0.4, to_m: 20.4}
  - {tendons: b, from_m: -0.4, to_m: 20.4, debonded_start_m: 1.1, debonded_end_m: 2.3}
  - tendons: c
    from_m: -0.4
    to_m: 20.4
    profile:
    - {at_m: -0.4, depth_mm: 350}
    - {at_m: 7, depth_mm: 1000}
    - {at_m: 13, depth_mm: 1000}
    - {at_m: 20.4, depth_mm: 350}
  transfer_strength_mpa: 38
deterioration:
- {type: tendon_corrosion, from_m: 6.52, to_m: 6.53, tendons: a, section_loss_pct: 60, affected_pct: 60, grouted: true}
- {type: tendon_corrosion, from_m: 2.46, to_m: 2.51, tendons: a, section_loss_pct: 20, affected_pct: 20}
