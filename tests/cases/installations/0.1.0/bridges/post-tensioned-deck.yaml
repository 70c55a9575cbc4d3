# An invented demonstration bridge: one beam of a two-span post-tensioned deck, with broken strands in one cable.
format: 1
reference: DEMO-010
name: Saltmarsh Viaduct
year_built: 1968
traffic: {flow: high, surface: poor}

materials:
  deck: {type: concrete, fcu_mpa: 45, basis: characteristic}
  strand: {type: prestressing, fpu_mpa: 1770, basis: characteristic}
  high-yield: {type: reinforcement, fy_mpa: 410, basis: characteristic, surface: deformed_type_2}

sections:
  beam:
    member: beam
    shape: {type: tee, flange_width_mm: 2200, flange_depth_mm: 200, web_width_mm: 450, depth_mm: 1300}
    concrete: deck
    bars:
      - {name: top bars, diameter_mm: 25, count: 12, depth_mm: 55, steel: high-yield}
      - {name: bottom bars, diameter_mm: 20, count: 4, depth_mm: 1240, steel: high-yield}
    links: {name: links, diameter_mm: 12, legs: 2, spacing_mm: 250, steel: high-yield}
    tendons:
      - {name: lower cables, area_mm2: 2232, depth_mm: 1170, count: 2, strands: 12, form: strand, diameter_mm: 12.5, duct_mm: 70,
         steel: strand, system: post_tensioned}
      - {name: upper cable, area_mm2: 1116, depth_mm: 1040, count: 1, strands: 12, form: strand, diameter_mm: 12.5, duct_mm: 70,
         steel: strand, system: post_tensioned}

deck:
  analysis: line_beam
  spans_m: [24, 24]
  lane_share: 0.7
  regions: [{from_m: 0, to_m: 48, section: beam}]
  permanent_loads:
    - {type: self_weight, unit_weight_kn_m3: 24}
    - {type: surfacing, load_kn_m: 5.3}
    - {type: superimposed, name: Parapets and services, load_kn_m: 2}

prestress:
  transfer_strength_mpa: 35
  environment: very_severe
  bounds: {lower_pct: 90, upper_pct: 105}
  runs:
    - tendons: lower cables
      from_m: -0.4
      to_m: 48.4
      profile:
        - {at_m: -0.4, depth_mm: 750}
        - {at_m: 9.6, depth_mm: 1170, level: true}
        - {at_m: 21.6, depth_mm: 420}
        - {at_m: 24, depth_mm: 270, level: true}
        - {at_m: 26.4, depth_mm: 420}
        - {at_m: 38.4, depth_mm: 1170, level: true}
        - {at_m: 48.4, depth_mm: 750}
      stressing: {jacking_mpa: 1300, relaxation_pct: 2.5, jacked_from: both, draw_in_mm: 6, friction: {surface: steel_on_steel, duct: rigid}}
    - tendons: upper cable
      from_m: -0.4
      to_m: 48.4
      profile:
        - {at_m: -0.4, depth_mm: 350}
        - {at_m: 9.6, depth_mm: 1040, level: true}
        - {at_m: 21.6, depth_mm: 290}
        - {at_m: 24, depth_mm: 140, level: true}
        - {at_m: 26.4, depth_mm: 290}
        - {at_m: 38.4, depth_mm: 1040, level: true}
        - {at_m: 48.4, depth_mm: 350}
      stressing: {jacking_mpa: 1300, relaxation_pct: 2.5, jacked_from: both, draw_in_mm: 6, friction: {surface: steel_on_steel, duct: rigid}}

deterioration:
  - type: tendon_corrosion
    label: D1
    tendons: lower cables
    from_m: 9.5
    to_m: 10.1
    section_loss_pct: 55
    affected_pct: 37.5
    grouted: true
    note: Nine of the 24 strands are deeply pitted beneath a leaking drain. The grout is sound at openings on both sides.
