# Invented, from a seeded generator.
format: 1
reference: R146
name: x
year_built: 1975
traffic: {surface: good}
materials:
  c: {type: concrete, basis: characteristic, fcu_mpa: 50}
  hy: {type: reinforcement, basis: characteristic, fy_mpa: 460, surface: deformed_type_2}
  slab: {type: concrete, basis: characteristic, fcu_mpa: 37}
  strand: {type: prestressing, basis: characteristic, fpu_mpa: 1770}
sections:
  s:
    member: beam
    shape: {type: tee, flange_width_mm: 1200, flange_depth_mm: 200, web_width_mm: 500, depth_mm: 1270}
    concrete: c
    bars:
    - {name: top, diameter_mm: 25, count: 6, depth_mm: 55, steel: hy}
    - {name: bot, diameter_mm: 20, count: 2, depth_mm: 1215, steel: hy}
    links: {name: links, diameter_mm: 12, spacing_mm: 200, steel: hy, legs: 2}
    tendons:
    - {name: a, area_mm2: 2568, depth_mm: 1130, steel: strand, system: post_tensioned, prestress_mpa: 850, count: 1,
      form: strand, diameter_mm: 12.5, strands: 7, duct_mm: 55}
    - {name: b, area_mm2: 1712, depth_mm: 980, steel: strand, system: post_tensioned, prestress_mpa: 850, count: 2,
      form: strand, diameter_mm: 12.5, strands: 7, duct_mm: 55}
deck:
  analysis: line_beam
  spans_m: [15.4, 20]
  cantilevers_m: {left: 3.3}
  lane_share: 0.7
  regions:
  - {from_m: 0, to_m: 38.7, section: s}
  permanent_loads:
  - {type: self_weight, unit_weight_kn_m3: 24}
  - {type: surfacing, load_kn_m: 2.1}
prestress:
  runs:
  - tendons: a
    from_m: -0.3
    to_m: 39
    profile:
    - {at_m: -0.3, depth_mm: 648}
    - {at_m: 10.85, depth_mm: 1063, level: true}
    - {at_m: 18.7, depth_mm: 330, level: true}
    - {at_m: 27.3, depth_mm: 1130, level: true}
    - {at_m: 39, depth_mm: 648}
  - tendons: b
    from_m: -0.3
    to_m: 39
    profile:
    - {at_m: -0.3, depth_mm: 460}
    - {at_m: 10.08, depth_mm: 917, level: true}
    - {at_m: 18.7, depth_mm: 230, level: true}
    - {at_m: 28.7, depth_mm: 980, level: true}
    - {at_m: 39, depth_mm: 460}
  transfer_strength_mpa: 38
deterioration:
- {type: tendon_corrosion, from_m: 28.68, to_m: 28.73, tendons: a, section_loss_pct: 50, affected_pct: 40}
