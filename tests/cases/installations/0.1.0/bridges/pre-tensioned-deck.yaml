# An invented demonstration bridge: one inner beam of a deck of pre-tensioned beams under an in-situ slab.
format: 1
reference: DEMO-009
name: Station Road Bridge
year_built: 1974
traffic: {flow: high, surface: poor}

materials:
  precast: {type: concrete, fcu_mpa: 52, basis: characteristic}
  slab: {type: concrete, fcu_mpa: 37, basis: characteristic}
  strand: {type: prestressing, fpu_mpa: 1640, basis: characteristic}
  high-yield: {type: reinforcement, fy_mpa: 410, basis: characteristic, surface: deformed_type_2}

sections:
  beam:
    member: beam
    shape:
      type: polygon
      points_mm:
        [[-500, 0], [500, 0], [500, 160], [200, 160], [200, 280], [80, 340], [80, 850], [160, 930], [480, 980], [480, 1120],
         [-480, 1120], [-480, 980], [-160, 930], [-80, 850], [-80, 340], [-200, 280], [-200, 160], [-500, 160]]
    concrete: precast
    in_situ: {concrete: slab, depth_mm: 160}
    bars: [{name: slab bars, diameter_mm: 12, count: 5, depth_mm: 55, steel: high-yield}]
    links: {name: links, diameter_mm: 10, legs: 2, spacing_mm: 200, steel: high-yield}
    shear_planes: [{name: interface, depth_mm: 160, surface: type_1, links_cross: true}]
    tendons:
      - {name: bottom, area_mm2: 1668, depth_mm: 1060, count: 12, form: strand, diameter_mm: 15.2, steel: strand, system: pre_tensioned}
      - {name: sleeved, area_mm2: 834, depth_mm: 1010, count: 6, form: strand, diameter_mm: 15.2, steel: strand, system: pre_tensioned}
      - {name: top, area_mm2: 278, depth_mm: 230, count: 2, form: strand, diameter_mm: 15.2, steel: strand, system: pre_tensioned}

deck:
  analysis: line_beam
  spans_m: [20]
  lane_share: 0.42
  regions: [{from_m: 0, to_m: 20, section: beam}]
  permanent_loads:
    - {type: self_weight, unit_weight_kn_m3: 24}
    - {type: surfacing, load_kn_m: 2.4}
    - {type: superimposed, name: Parapets and services, load_kn_m: 1.2}

prestress:
  transfer_strength_mpa: 40
  differential_shrinkage_microstrain: 43
  environment: severe
  runs:
    - {tendons: bottom, from_m: -0.3, to_m: 20.3, stressing: {jacking_mpa: 1150, relaxation_pct: 2.5}}
    - {tendons: sleeved, from_m: -0.3, to_m: 20.3, debonded_start_m: 2.5, debonded_end_m: 2.5, stressing: {jacking_mpa: 1150, relaxation_pct: 2.5}}
    - {tendons: top, from_m: -0.3, to_m: 20.3, stressing: {jacking_mpa: 1150, relaxation_pct: 2.5}}
