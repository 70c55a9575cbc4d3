# Invented, from a seeded generator.
format: 1
reference: R514
name: x
year_built: 1975
traffic: {flow: low}
materials:
  c: {type: concrete, basis: characteristic, fcu_mpa: 50}
  hy: {type: reinforcement, basis: characteristic, fy_mpa: 460, surface: deformed_type_2}
  slab: {type: concrete, basis: characteristic, fcu_mpa: 37}
  strand: {type: prestressing, basis: characteristic, fpu_mpa: 1770}
sections:
  s:
    member: beam
    shape: {type: tee, flange_width_mm: 2000, flange_depth_mm: 200, web_width_mm: 500, depth_mm: 1270}
    concrete: c
    bars:
    - {name: top, diameter_mm: 16, count: 6, depth_mm: 55, steel: hy}
    - {name: bot, diameter_mm: 20, count: 2, depth_mm: 1215, steel: hy}
    tendons:
    - {name: a, area_mm2: 2514, depth_mm: 1130, steel: strand, system: post_tensioned, prestress_mpa: 1250, count: 2,
      form: strand, diameter_mm: 12.5, strands: 12, duct_mm: 55}
    - {name: b, area_mm2: 1676, depth_mm: 910, steel: strand, system: post_tensioned, prestress_mpa: 1250, count: 1,
      form: strand, diameter_mm: 12.5, strands: 7, duct_mm: 55}
deck:
  analysis: line_beam
  spans_m: [17.8, 20.4, 24.5]
  lane_share: 0.43
  regions:
  - {from_m: 0, to_m: 62.7, section: s}
  permanent_loads:
  - {type: self_weight, unit_weight_kn_m3: 24}
  - {type: surfacing, load_kn_m: 4.2}
prestress:
  runs:
  - tendons: a
    from_m: -0.3
    to_m: 63
    profile:
    - {at_m: -0.3, depth_mm: 495}
    - {at_m: 8.01, depth_mm: 1041, level: true}
    - {at_m: 17.8, depth_mm: 380, level: true}
    - {at_m: 29.22, depth_mm: 1105, level: true}
    - {at_m: 38.2, depth_mm: 380, level: true}
    - {at_m: 49.47, depth_mm: 1130, level: true}
    - {at_m: 63, depth_mm: 495}
  - tendons: b
    from_m: -0.3
    to_m: 63
    profile:
    - {at_m: -0.3, depth_mm: 263}
    - {at_m: 8.19, depth_mm: 815, level: true}
    - {at_m: 17.8, depth_mm: 110, level: true}
    - {at_m: 27.39, depth_mm: 883, level: true}
    - {at_m: 38.2, depth_mm: 110, level: true}
    - {at_m: 48.73, depth_mm: 910, level: true}
    - {at_m: 63, depth_mm: 263}
  transfer_strength_mpa: 38
deterioration:
- {type: tendon_corrosion, from_m: 48.64, to_m: 48.65, tendons: a, section_loss_pct: 10, affected_pct: 40}
- {type: tendon_corrosion, from_m: 2.2, to_m: 2.8, tendons: a, section_loss_pct: 60, affected_pct: 60, grouted: true}
