# Invented.
deck:
  analysis: grillage
  carriageways:
  - {from_m: 1.22, to_m: 8.62}
  divisions: 4
  edge_cantilevers: {far_m: 1.115, near_m: 1.115}
  end_supports: {anchorage_force_kn: 2500, bearing_edge_mm: 0}
  footways:
  - {from_m: 0.1, protected: true, to_m: 1.22}
  form: beam_and_slab
  members: 4
  permanent_loads:
  - {type: self_weight}
  - {load_kn_m2: 2.3, type: surfacing}
  - {across_m: 0.15, load_kn_m: 3.74, type: superimposed}
  regions:
  - {from_m: 0, section: main, to_m: 13.88}
  skew_deg: 38
  spans_m: [13.88]
  surfacing_mm: 50
  torsionless: false
  transverse: {section: across}
  width_m: 8.92
deterioration:
- bars: bottom
  from_m: 0.65
  members: [3]
  section_loss_pct: 3
  to_m: 0.91
  type: local_corrosion
format: 1
materials:
  concrete: {basis: characteristic, fcu_mpa: 30, type: concrete}
  steel: {basis: characteristic, fy_mpa: 410, surface: deformed_type_2, type: reinforcement}
sections:
  across:
    bars:
    - {depth_mm: 155, diameter_mm: 16, name: xbottom, spacing_mm: 100, steel: steel}
    - {depth_mm: 45, diameter_mm: 20, name: xtop, spacing_mm: 100, steel: steel}
    concrete: concrete
    member: slab
    shape: {depth_mm: 200, type: rectangle, width_mm: 1000}
  main:
    bars:
    - {count: 6, depth_mm: 1093, diameter_mm: 32, name: bottom, steel: steel}
    - {count: 4, depth_mm: 1013, diameter_mm: 32, name: inner, steel: steel}
    - {count: 9, depth_mm: 70, diameter_mm: 32, name: top, steel: steel}
    concrete: concrete
    links: {diameter_mm: 12, legs: 2, name: links, spacing_mm: 200, steel: steel}
    member: beam
    shape: {depth_mm: 1163, flange_depth_mm: 200, flange_width_mm: 2220, type: tee, web_width_mm: 500}
traffic:
  flow: high
  special_vehicles: [SV80]
  surface: good
year_built: 1972
