# An invented deck. On each side of the pier, M_0 of Equation 8.22f falls to nil where the links are ruled out.
format: 1
reference: R222
name: x
year_built: 1975
materials:
  c: {type: concrete, fcu_mpa: 50, basis: characteristic}
  slab: {type: concrete, fcu_mpa: 37, basis: characteristic}
  strand: {type: prestressing, fpu_mpa: 1770, basis: characteristic}
  hy: {type: reinforcement, fy_mpa: 460, basis: characteristic, surface: deformed_type_2}
sections:
  s:
    member: beam
    shape: {type: tee, flange_width_mm: 1200, flange_depth_mm: 200, web_width_mm: 500, depth_mm: 1600.0}
    concrete: c
    bars:
    - {name: top, diameter_mm: 20, count: 10, depth_mm: 55, steel: hy}
    - {name: bot, diameter_mm: 20, count: 3, depth_mm: 1545.0, steel: hy}
    links: {name: links, diameter_mm: 16, legs: 2, spacing_mm: 550, steel: hy}
    tendons:
    - {name: a, area_mm2: 2526, depth_mm: 1460.0, count: 2, strands: 7, form: strand, diameter_mm: 12.5, duct_mm: 70,
      steel: strand, system: post_tensioned}
    - {name: b, area_mm2: 1684, depth_mm: 1310.0, count: 1, strands: 12, form: strand, diameter_mm: 12.5, duct_mm: 55,
      steel: strand, system: post_tensioned}
deck:
  analysis: line_beam
  spans_m: [24.3, 24.6]
  lane_share: 0.69
  regions:
  - {from_m: 0, to_m: 48.9, section: s}
  condition_factor: 0.8
  permanent_loads:
  - {type: self_weight, unit_weight_kn_m3: 24}
  - {type: surfacing, load_kn_m: 3.7}
traffic:
  flow: high
  surface: good
  special_vehicles: [SV100]
prestress:
  transfer_strength_mpa: 38
  runs:
  - tendons: a
    from_m: -0.3
    to_m: 49.2
    profile:
    - {at_m: -0.3, depth_mm: 640}
    - {at_m: 12.64, depth_mm: 1460, level: true}
    - {at_m: 24.3, depth_mm: 330, level: true}
    - {at_m: 37.58, depth_mm: 1460, level: true}
    - {at_m: 49.2, depth_mm: 640}
    stressing:
      jacking_mpa: 1400
      relaxation_pct: 2.5
      jacked_from: both
      draw_in_mm: 6
      friction: {surface: steel_on_steel, duct: rigid}
  - tendons: b
    from_m: -0.3
    to_m: 49.2
    profile:
    - {at_m: -0.3, depth_mm: 650}
    - {at_m: 11.18, depth_mm: 1310, level: true}
    - {at_m: 24.3, depth_mm: 180, level: true}
    - {at_m: 37.58, depth_mm: 1310, level: true}
    - {at_m: 49.2, depth_mm: 650}
    stressing:
      jacking_mpa: 1400
      relaxation_pct: 2.5
      jacked_from: both
      draw_in_mm: 6
      friction: {surface: steel_on_steel, duct: rigid}
deterioration:
- {type: tendon_corrosion, tendons: b, from_m: 16.59, to_m: 16.64, section_loss_pct: 10, affected_pct: 40, grouted: false}
