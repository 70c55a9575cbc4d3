# An invented deck of seven tee beams, assessed for the SV family too.
format: 1
reference: DEMO-005
name: Tannery Road bridge
year_built: 1968
traffic:
  flow: high
  surface: good
  special_vehicles: [SV80, SV100, SV196]

materials:
  deck-concrete: {type: concrete, fcu_mpa: 37.5, basis: characteristic}
  high-yield: {type: reinforcement, fy_mpa: 410, basis: characteristic, surface: deformed_type_2}
  mild-steel: {type: reinforcement, fy_mpa: 250, basis: characteristic, surface: plain}

sections:
  beam:
    member: beam
    shape: {type: tee, flange_width_mm: 1440, flange_depth_mm: 200, web_width_mm: 450, depth_mm: 1100}
    concrete: deck-concrete
    bars:
      - {name: top, diameter_mm: 20, count: 4, depth_mm: 65, steel: high-yield}
      - {name: bottom-inner, diameter_mm: 32, count: 4, depth_mm: 965, steel: high-yield}
      - {name: bottom, diameter_mm: 32, count: 5, depth_mm: 1035, steel: high-yield}
    links: {name: links, diameter_mm: 12, legs: 4, spacing_mm: 200, steel: mild-steel}
  edge-beam:
    member: beam
    shape: {type: tee, flange_width_mm: 1400, flange_depth_mm: 200, web_width_mm: 450, depth_mm: 1100}
    concrete: deck-concrete
    bars:
      - {name: top, diameter_mm: 20, count: 4, depth_mm: 65, steel: high-yield}
      - {name: bottom-inner, diameter_mm: 32, count: 4, depth_mm: 965, steel: high-yield}
      - {name: bottom, diameter_mm: 32, count: 5, depth_mm: 1035, steel: high-yield}
    links: {name: links, diameter_mm: 12, legs: 4, spacing_mm: 200, steel: mild-steel}
  deck-slab:
    member: slab
    shape: {type: rectangle, width_mm: 1000, depth_mm: 200}
    concrete: deck-concrete
    bars:
      - {name: slab-top, diameter_mm: 16, spacing_mm: 125, depth_mm: 40, steel: high-yield}
      - {name: slab-bottom, diameter_mm: 16, spacing_mm: 125, depth_mm: 162, steel: high-yield}
  end-diaphragm:
    member: beam
    shape: {type: rectangle, width_mm: 400, depth_mm: 900}
    concrete: deck-concrete
    bars:
      - {name: diaphragm-top, diameter_mm: 25, count: 4, depth_mm: 70, steel: high-yield}
      - {name: diaphragm-bottom, diameter_mm: 25, count: 4, depth_mm: 835, steel: high-yield}
    links: {name: diaphragm-links, diameter_mm: 12, legs: 2, spacing_mm: 150, steel: mild-steel}

deck:
  analysis: grillage
  form: beam_and_slab
  spans_m: [15]
  width_m: 10
  members: 7
  edge_cantilevers: {near_m: 0.68, far_m: 0.68}
  carriageways:
    - {from_m: 1.9, to_m: 9.2}
  footways:
    - {from_m: 0.4, to_m: 1.9}
  regions:
    - {from_m: 0, to_m: 15, section: beam}
  other_members:
    - members: [1, 7]
      regions:
        - {from_m: 0, to_m: 15, section: edge-beam}
  transverse: {section: deck-slab}
  diaphragms:
    - {at_m: 0, section: end-diaphragm}
    - {at_m: 15, section: end-diaphragm}
  end_supports: {bearing_edge_mm: 150, anchorage_force_kn: 1400}
  surfacing_mm: 100
  permanent_loads:
    - {type: self_weight, unit_weight_kn_m3: 24}
    - {type: surfacing, load_kn_m2: 2.3, across_from_m: 1.9, across_to_m: 9.2}
    - {type: fill, name: Footway, load_kn_m2: 4.4, across_from_m: 0.4, across_to_m: 1.9}
    - {type: superimposed, name: Near parapet, load_kn_m: 3.5, across_m: 0.2}
    - {type: superimposed, name: Far parapet, load_kn_m: 3.5, across_m: 9.8}
