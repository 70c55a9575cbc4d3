# An invented voided slab in lightweight concrete, with its cells checked across the deck.
format: 1
reference: DEMO-022
name: Withy Bed overbridge
year_built: 1981
traffic: {flow: low, surface: good}

materials:
  deck-concrete:
    type: concrete
    fcu_mpa: 37.5
    basis: characteristic
    lightweight: {density_kg_m3: 1850, foamed_slag: false}
  grade-460: {type: reinforcement, fy_mpa: 460, basis: characteristic, surface: deformed_type_2}

sections:
  cell:
    member: slab
    shape: {type: voided_slab, width_mm: 1000, depth_mm: 900, void_diameter_mm: 540}
    concrete: deck-concrete
    bars:
      - {name: top, diameter_mm: 16, spacing_mm: 150, depth_mm: 55, steel: grade-460}
      - {name: bottom, diameter_mm: 32, spacing_mm: 150, depth_mm: 835, steel: grade-460}
    links: {name: links, diameter_mm: 12, legs: 2, spacing_mm: 200, steel: grade-460}
    void_shear: reduced_solid
  across:
    member: slab
    shape: {type: rectangle, width_mm: 1000, depth_mm: 900}
    concrete: deck-concrete
    bars:
      - {name: cross-top, diameter_mm: 16, spacing_mm: 150, depth_mm: 75, steel: grade-460}
      - {name: cross-bottom, diameter_mm: 20, spacing_mm: 150, depth_mm: 805, steel: grade-460}
  top-flange:
    member: slab
    shape: {type: rectangle, width_mm: 1000, depth_mm: 180}
    concrete: deck-concrete
    bars:
      - {name: cross-top, diameter_mm: 16, spacing_mm: 150, depth_mm: 75, steel: grade-460}
  bottom-flange:
    member: slab
    shape: {type: rectangle, width_mm: 1000, depth_mm: 180}
    concrete: deck-concrete
    bars:
      - {name: cross-bottom, diameter_mm: 20, spacing_mm: 150, depth_mm: 85, steel: grade-460}
  rib:
    member: slab
    shape: {type: rectangle, width_mm: 1000, depth_mm: 460}
    concrete: deck-concrete
    bars:
      - {name: near-legs, diameter_mm: 12, spacing_mm: 200, depth_mm: 45, steel: grade-460}
      - {name: far-legs, diameter_mm: 12, spacing_mm: 200, depth_mm: 415, steel: grade-460}

deck:
  analysis: grillage
  form: voided_slab
  spans_m: [15]
  width_m: 6
  members: 6
  divisions: 6
  carriageways:
    - {from_m: 0.6, to_m: 5.4}
  regions:
    - {from_m: 0, to_m: 15, section: cell}
  transverse: {section: across}
  cells: {top_section: top-flange, bottom_section: bottom-flange, rib_section: rib}
  end_supports: {bearing_edge_mm: 200, anchorage_force_kn: 1500}
  surfacing_mm: 100
  permanent_loads:
    - {type: self_weight, unit_weight_kn_m3: 20}
    - {type: surfacing, load_kn_m2: 2.3, across_from_m: 0.6, across_to_m: 5.4}
