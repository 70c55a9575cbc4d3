# Invented.
deck:
  analysis: grillage
  carriageways:
  - {from_m: 0.69, to_m: 4.05}
  divisions: 12
  edge_cantilevers: {far_m: 1.185, near_m: 1.185}
  end_supports: {anchorage_force_kn: 2500, bearing_edge_mm: 0}
  footways:
  - {from_m: 0.1, protected: true, to_m: 0.69}
  form: beam_and_slab
  members: 2
  permanent_loads:
  - {type: self_weight}
  - {load_kn_m2: 2.3, type: surfacing}
  - {across_m: 0.15, load_kn_m: 5.94, type: superimposed}
  regions:
  - {from_m: 0, section: main, to_m: 17.17}
  skew_deg: -25
  spans_m: [17.17]
  surfacing_mm: 100
  torsionless: false
  transverse: {section: across}
  width_m: 4.74
deterioration:
- bars: links
  from_m: 15.39
  members: [2]
  section_loss_pct: 3
  to_m: 15.89
  type: local_corrosion
format: 1
materials:
  concrete: {basis: characteristic, fcu_mpa: 40, type: concrete}
  steel: {basis: characteristic, fy_mpa: 410, surface: deformed_type_2, type: reinforcement}
sections:
  across:
    bars:
    - {depth_mm: 155, diameter_mm: 16, name: xbottom, spacing_mm: 150, steel: steel}
    - {depth_mm: 45, diameter_mm: 20, name: xtop, spacing_mm: 150, steel: steel}
    concrete: concrete
    member: slab
    shape: {depth_mm: 200, type: rectangle, width_mm: 1000}
  main:
    bars:
    - {count: 6, depth_mm: 1274, diameter_mm: 40, name: bottom, steel: steel}
    - {count: 4, depth_mm: 1194, diameter_mm: 32, name: inner, steel: steel}
    - {count: 9, depth_mm: 70, diameter_mm: 40, name: top, steel: steel}
    concrete: concrete
    links: {diameter_mm: 12, legs: 2, name: links, spacing_mm: 250, steel: steel}
    member: beam
    shape: {depth_mm: 1344, flange_depth_mm: 200, flange_width_mm: 2360, type: tee, web_width_mm: 500}
traffic:
  flow: high
  model_2: true
  special_vehicles: [SV196]
  surface: poor
year_built: 1972
