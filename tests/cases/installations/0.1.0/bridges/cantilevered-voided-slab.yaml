# An invented voided slab with a cantilever at each end, rated as one rib.
format: 1
reference: DEMO-003
name: Quarry Cutting overbridge
year_built: 1984
traffic: {flow: medium, surface: good}

materials:
  deck-concrete: {type: concrete, fcu_mpa: 40, basis: characteristic}
  grade-460: {type: reinforcement, fy_mpa: 460, basis: characteristic, surface: deformed_type_2}

sections:
  rib:
    member: slab
    shape: {type: voided_slab, width_mm: 1000, depth_mm: 900, void_diameter_mm: 550}
    concrete: deck-concrete
    bars:
      - {name: top, diameter_mm: 25, spacing_mm: 150, depth_mm: 65, steel: grade-460}
      - {name: bottom, diameter_mm: 32, spacing_mm: 150, depth_mm: 830, steel: grade-460}
    links: {name: links, diameter_mm: 10, legs: 2, spacing_mm: 250, steel: grade-460}

deck:
  analysis: line_beam
  spans_m: [16]
  cantilevers_m: {left: 2.5, right: 2.5}
  lane_share: 0.4  # 1 m of a 2.5 m lane
  regions:
    - {from_m: 0, to_m: 21, section: rib}
  end_supports: {bearing_edge_mm: 200, anchorage_force_kn: 1500}
  permanent_loads:
    - {type: self_weight, unit_weight_kn_m3: 24}
    - {type: surfacing, load_kn_m: 2.3}
    - {type: concrete, name: End screen, load_kn: 9, at_m: 0.15}
    - {type: concrete, name: End screen, load_kn: 9, at_m: 20.85}
