# An invented continuous bridge: one tee beam of five, with bars curtailed and links that change.
format: 1
reference: DEMO-002
name: Weir Road viaduct
year_built: 1972
traffic: {flow: high, surface: good}

materials:
  deck-concrete: {type: concrete, fcu_mpa: 37.5, basis: characteristic}
  high-yield: {type: reinforcement, fy_mpa: 410, basis: characteristic, surface: deformed_type_2}
  mild-steel: {type: reinforcement, fy_mpa: 250, basis: characteristic, surface: plain}

sections:
  span:
    member: beam
    shape: {type: tee, flange_width_mm: 1800, flange_depth_mm: 200, web_width_mm: 500, depth_mm: 1200}
    concrete: deck-concrete
    bars:
      - {name: top, diameter_mm: 25, count: 6, depth_mm: 65, steel: high-yield}
      - {name: bottom-inner, diameter_mm: 32, count: 3, depth_mm: 1065, steel: high-yield}
      - {name: bottom, diameter_mm: 32, count: 5, depth_mm: 1130, steel: high-yield}
    links: {name: links, diameter_mm: 12, legs: 2, spacing_mm: 200, steel: mild-steel}
  pier:
    member: beam
    shape: {type: tee, flange_width_mm: 1800, flange_depth_mm: 200, web_width_mm: 500, depth_mm: 1200}
    concrete: deck-concrete
    bars:
      - {name: top, diameter_mm: 25, count: 6, depth_mm: 65, steel: high-yield}
      - {name: over-pier, diameter_mm: 32, count: 6, depth_mm: 70, steel: high-yield}
      - {name: bottom, diameter_mm: 32, count: 5, depth_mm: 1130, steel: high-yield, restrained: true}
    links: {name: links, diameter_mm: 12, legs: 4, spacing_mm: 200, steel: mild-steel}

deck:
  analysis: line_beam
  spans_m: [15, 20, 15]
  lane_share: 0.72  # 1.8 m of a 2.5 m lane
  regions:
    - {from_m: 0, to_m: 10.5, section: span}
    - {from_m: 10.5, to_m: 19, section: pier}
    - {from_m: 19, to_m: 31, section: span}
    - {from_m: 31, to_m: 39.5, section: pier}
    - {from_m: 39.5, to_m: 50, section: span}
  end_supports: {bearing_edge_mm: 150, anchorage_force_kn: 900}
  internal_supports: {bearing_edge_mm: 300}
  permanent_loads:
    - {type: self_weight, unit_weight_kn_m3: 24}
    - {type: surfacing, load_kn_m: 4.1}
    - {type: superimposed, name: Parapets and services, load_kn_m: 1.5}
