# An invented solid slab at 20° of skew, with its distribution bars parallel to the supports.
format: 1
reference: DEMO-006
name: Drove End skew slab
year_built: 1964
traffic: {flow: medium, surface: poor, model_2: true}

materials:
  deck-concrete: {type: concrete, fcu_mpa: 30, basis: characteristic}
  mild-steel: {type: reinforcement, fy_mpa: 250, basis: characteristic, surface: plain}

sections:
  along:
    member: slab
    shape: {type: rectangle, width_mm: 1000, depth_mm: 520}
    concrete: deck-concrete
    bars:
      - {name: top, diameter_mm: 20, spacing_mm: 150, depth_mm: 50, steel: mild-steel}
      - {name: main, diameter_mm: 32, spacing_mm: 125, depth_mm: 465, steel: mild-steel}
  across:
    member: slab
    shape: {type: rectangle, width_mm: 1000, depth_mm: 520}
    concrete: deck-concrete
    bars:
      - {name: top-across, diameter_mm: 20, spacing_mm: 150, depth_mm: 70, steel: mild-steel}
      - {name: distribution, diameter_mm: 20, spacing_mm: 150, depth_mm: 439, steel: mild-steel}

deck:
  analysis: grillage
  form: solid_slab
  spans_m: [8.5]
  width_m: 8.8
  skew_deg: 20
  members: 8
  divisions: 8
  carriageways:
    - {from_m: 1.3, to_m: 7.5}
  footways:
    - {from_m: 0.35, to_m: 1.3, kind: verge}
    - {from_m: 7.5, to_m: 8.45, kind: verge}
  regions:
    - {from_m: 0, to_m: 8.5, section: along}
  transverse: {section: across, bars_run: parallel_to_supports}
  end_supports: {anchorage_force_kn: 900}
  bearings:
    - {support: 1, stiffness_kn_mm: 600}
    - {support: 2, stiffness_kn_mm: 600}
  surfacing_mm: 100
  permanent_loads:
    - {type: self_weight, unit_weight_kn_m3: 24}
    - {type: surfacing, load_kn_m2: 2.3, across_from_m: 1.3, across_to_m: 7.5}
    - {type: fill, name: Near verge, load_kn_m2: 4.0, across_from_m: 0.35, across_to_m: 1.3}
    - {type: fill, name: Far verge, load_kn_m2: 4.0, across_from_m: 7.5, across_to_m: 8.45}
    - {type: superimposed, name: Near parapet, load_kn_m: 6.0, across_m: 0.175}
    - {type: superimposed, name: Far parapet, load_kn_m: 6.0, across_m: 8.625}
