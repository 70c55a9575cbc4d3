# An invented deck of four tee beams, with torsion, longitudinal shear and the variable angle truss.
format: 1
reference: DEMO-021
name: Forge Lane bridge
year_built: 1972
traffic: {flow: low, surface: good}

materials:
  deck-concrete: {type: concrete, fcu_mpa: 37.5, basis: characteristic}
  high-yield: {type: reinforcement, fy_mpa: 410, basis: characteristic, surface: deformed_type_2}

sections:
  beam:
    member: beam
    shape: {type: tee, flange_width_mm: 1500, flange_depth_mm: 220, web_width_mm: 400, depth_mm: 900}
    concrete: deck-concrete
    bars:
      - {name: top, diameter_mm: 25, count: 4, depth_mm: 65, steel: high-yield}
      - {name: bottom, diameter_mm: 32, count: 5, depth_mm: 830, steel: high-yield}
    links: {name: links, diameter_mm: 12, legs: 2, spacing_mm: 175, steel: high-yield}
    torsion:
      closed_links: {link_width_mm: 310, link_height_mm: 810, corner_bar_mm: 25, enclosed_bars: [top, bottom]}
    shear_planes:
      - name: flange
        offset_mm: 200
        surface: monolithic
        crossing: [{diameter_mm: 16, spacing_mm: 150, legs: 2, steel: high-yield, anchored_pct: 100}]
  deck-slab:
    member: slab
    shape: {type: rectangle, width_mm: 1000, depth_mm: 220}
    concrete: deck-concrete
    bars:
      - {name: slab-top, diameter_mm: 16, spacing_mm: 150, depth_mm: 40, steel: high-yield}
      - {name: slab-bottom, diameter_mm: 16, spacing_mm: 150, depth_mm: 180, steel: high-yield}

deck:
  analysis: grillage
  form: beam_and_slab
  spans_m: [11]
  width_m: 6
  members: 4
  divisions: 6
  shear_method: variable_angle_truss
  edge_cantilevers: {near_m: 0.75, far_m: 0.75}
  carriageways:
    - {from_m: 0.75, to_m: 5.25}
  regions:
    - {from_m: 0, to_m: 11, section: beam}
  transverse: {section: deck-slab}
  end_supports: {bearing_edge_mm: 150, anchorage_force_kn: 900}
  surfacing_mm: 100
  permanent_loads:
    - {type: self_weight, unit_weight_kn_m3: 24}
    - {type: surfacing, load_kn_m2: 2.3, across_from_m: 0.75, across_to_m: 5.25}
