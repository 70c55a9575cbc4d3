# Invented.
deck:
  analysis: grillage
  carriageways:
  - {from_m: 2.0, to_m: 10.72}
  diaphragms:
  - {at_m: 0, section: dia}
  - {at_m: 12.65, section: dia}
  divisions: 12
  edge_cantilevers: {far_m: 1.43, near_m: 1.43}
  end_supports: {anchorage_force_kn: 2500, bearing_edge_mm: 0}
  footways:
  - {from_m: 0.1, protected: true, to_m: 2.0}
  form: beam_and_slab
  members: 4
  permanent_loads:
  - {type: self_weight}
  - {load_kn_m2: 2.3, type: surfacing}
  - {across_m: 0.15, load_kn_m: 7.53, type: superimposed}
  regions:
  - {from_m: 0, section: main, to_m: 12.65}
  skew_deg: 0
  spans_m: [12.65]
  surfacing_mm: 100
  torsionless: true
  transverse: {section: across}
  width_m: 11.02
deterioration:
- bars: links
  from_m: 1.6
  members: [3]
  section_loss_pct: 15
  to_m: 1.81
  type: local_corrosion
- bars: bottom
  from_m: 5.08
  members: [1]
  section_loss_pct: 15
  to_m: 5.35
  type: local_corrosion
format: 1
materials:
  concrete: {basis: characteristic, fcu_mpa: 40, type: concrete}
  steel: {basis: characteristic, fy_mpa: 410, surface: deformed_type_2, type: reinforcement}
sections:
  across:
    bars:
    - {depth_mm: 155, diameter_mm: 20, name: xbottom, spacing_mm: 150, steel: steel}
    - {depth_mm: 45, diameter_mm: 20, name: xtop, spacing_mm: 150, steel: steel}
    concrete: concrete
    member: slab
    shape: {depth_mm: 200, type: rectangle, width_mm: 1000}
  dia:
    bars:
    - {count: 6, depth_mm: 1026, diameter_mm: 32, name: bottom, steel: steel}
    - {count: 4, depth_mm: 946, diameter_mm: 32, name: inner, steel: steel}
    - {count: 9, depth_mm: 70, diameter_mm: 32, name: top, steel: steel}
    concrete: concrete
    links: {diameter_mm: 12, legs: 4, name: links, spacing_mm: 200, steel: steel}
    member: beam
    shape: {depth_mm: 1096, flange_depth_mm: 200, flange_width_mm: 600, type: tee, web_width_mm: 500}
  main:
    bars:
    - {count: 6, depth_mm: 1026, diameter_mm: 32, name: bottom, steel: steel}
    - {count: 2, depth_mm: 946, diameter_mm: 32, name: inner, steel: steel}
    - {count: 9, depth_mm: 70, diameter_mm: 32, name: top, steel: steel}
    concrete: concrete
    links: {diameter_mm: 12, legs: 2, name: links, spacing_mm: 250, steel: steel}
    member: beam
    shape: {depth_mm: 1096, flange_depth_mm: 200, flange_width_mm: 2710, type: tee, web_width_mm: 500}
traffic:
  flow: low
  special_vehicles: [SV196]
  surface: good
year_built: 1972
