# An invented deck of four tee beams over three spans, analysed without torsion, with pitting under a leak.
format: 1
reference: DEMO-007
name: Osier Beds viaduct
year_built: 1971
traffic: {flow: medium, surface: good, hb_units: 30}

materials:
  deck-concrete: {type: concrete, fcu_mpa: 37.5, basis: characteristic}
  high-yield: {type: reinforcement, fy_mpa: 410, basis: characteristic, surface: deformed_type_2}
  mild-steel: {type: reinforcement, fy_mpa: 250, basis: characteristic, surface: plain}

sections:
  span:
    member: beam
    shape: {type: tee, flange_width_mm: 2100, flange_depth_mm: 230, web_width_mm: 500, depth_mm: 1050}
    concrete: deck-concrete
    bars:
      - {name: top, diameter_mm: 25, count: 6, depth_mm: 75, steel: high-yield}
      - {name: bottom, diameter_mm: 32, count: 6, depth_mm: 975, steel: high-yield}
    links: {name: links, diameter_mm: 12, legs: 4, spacing_mm: 250, steel: mild-steel}
  pier:
    member: beam
    shape: {type: tee, flange_width_mm: 2100, flange_depth_mm: 230, web_width_mm: 500, depth_mm: 1050}
    concrete: deck-concrete
    bars:
      - {name: top, diameter_mm: 25, count: 6, depth_mm: 75, steel: high-yield}
      - {name: over-pier, diameter_mm: 32, count: 5, depth_mm: 80, steel: high-yield}
      - {name: bottom, diameter_mm: 32, count: 6, depth_mm: 975, steel: high-yield}
    links: {name: links, diameter_mm: 12, legs: 4, spacing_mm: 175, steel: mild-steel}
  deck-slab:
    member: slab
    shape: {type: rectangle, width_mm: 1000, depth_mm: 230}
    concrete: deck-concrete
    bars:
      - {name: slab-top, diameter_mm: 20, spacing_mm: 150, depth_mm: 42, steel: high-yield}
      - {name: slab-bottom, diameter_mm: 20, spacing_mm: 150, depth_mm: 190, steel: high-yield}
  crosshead:
    member: beam
    shape: {type: rectangle, width_mm: 600, depth_mm: 1050}
    concrete: deck-concrete
    bars:
      - {name: crosshead-top, diameter_mm: 25, count: 5, depth_mm: 110, steel: high-yield}
      - {name: crosshead-bottom, diameter_mm: 25, count: 5, depth_mm: 945, steel: high-yield}
    links: {name: crosshead-links, diameter_mm: 12, legs: 2, spacing_mm: 150, steel: mild-steel}

deck:
  analysis: grillage
  form: beam_and_slab
  spans_m: [12, 15, 12]
  width_m: 8.4
  members: 4
  divisions: 8
  torsionless: true
  edge_cantilevers: {near_m: 1.05, far_m: 1.05}
  carriageways:
    - {from_m: 1.1, to_m: 7.3}
  footways:
    - {from_m: 0.35, to_m: 1.1, kind: verge, protected: true}
    - {from_m: 7.3, to_m: 8.05, kind: verge, protected: true}
  regions:
    - {from_m: 0, to_m: 9, section: span}
    - {from_m: 9, to_m: 15.75, section: pier}
    - {from_m: 15.75, to_m: 23.25, section: span}
    - {from_m: 23.25, to_m: 30, section: pier}
    - {from_m: 30, to_m: 39, section: span}
  transverse: {section: deck-slab}
  diaphragms:
    - {at_m: 0, section: crosshead}
    - {at_m: 12, section: crosshead}
    - {at_m: 27, section: crosshead}
    - {at_m: 39, section: crosshead}
  end_supports: {bearing_edge_mm: 150, anchorage_force_kn: 1200}
  internal_supports: {bearing_edge_mm: 250}
  surfacing_mm: 100
  permanent_loads:
    - {type: self_weight, unit_weight_kn_m3: 24}
    - {type: surfacing, load_kn_m2: 2.3, across_from_m: 1.1, across_to_m: 7.3}
    - {type: superimposed, name: Near parapet and verge, load_kn_m: 6.5, across_m: 0.5}
    - {type: superimposed, name: Far parapet and verge, load_kn_m: 6.5, across_m: 7.9}

deterioration:
  - {type: local_corrosion, bars: bottom, members: [1], from_m: 18.5, to_m: 20.5, section_loss_pct: 30}
