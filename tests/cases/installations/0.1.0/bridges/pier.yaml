# An invented two-span bridge of five tee beams, with its bearings, its pier and the pier's pile cap.
# The deck is modelled by one beam. The pier's salted face has lost its cover, and it governs.
format: 1
reference: DEMO-011
name: Saltings Lane overbridge
year_built: 1971
traffic:
  flow: medium
  surface: good
  special_vehicles: [SV80]

materials:
  deck-concrete: {type: concrete, fcu_mpa: 37.5, basis: characteristic}
  pier-concrete: {type: concrete, fcu_mpa: 30, basis: characteristic}
  high-yield: {type: reinforcement, fy_mpa: 410, basis: characteristic, surface: deformed_type_2}
  mild-steel: {type: reinforcement, fy_mpa: 250, basis: characteristic, surface: plain}

sections:
  beam:
    member: beam
    shape: {type: tee, flange_width_mm: 1800, flange_depth_mm: 200, web_width_mm: 500, depth_mm: 1200}
    concrete: deck-concrete
    bars:
      - {name: top, diameter_mm: 32, count: 11, depth_mm: 70, steel: high-yield}
      - {name: bottom-inner, diameter_mm: 32, count: 3, depth_mm: 1065, steel: high-yield}
      - {name: bottom, diameter_mm: 32, count: 5, depth_mm: 1130, steel: high-yield, restrained: true}
    links: {name: links, diameter_mm: 12, legs: 4, spacing_mm: 200, steel: mild-steel}

deck:
  analysis: line_beam
  spans_m: [16, 16]
  lane_share: 0.72  # 1.8 m of a 2.5 m lane
  special_share: 0.5
  regions:
    - {from_m: 0, to_m: 32, section: beam}
  end_supports: {bearing_edge_mm: 150, anchorage_force_kn: 900}
  internal_supports: {bearing_edge_mm: 200}
  permanent_loads:
    - {type: self_weight, unit_weight_kn_m3: 24}
    - {type: surfacing, load_kn_m: 4.1}
    - {type: superimposed, name: Parapets and services, load_kn_m: 1.5}

elements:
  - type: bearing_stress
    name: Pier bearings
    concrete: pier-concrete
    other_concrete: deck-concrete
    contact_x_mm: 300
    contact_y_mm: 350
    splitting_prevented: true
    edge_x_mm: 150
    edge_y_mm: 75
    loads:
      reactions:
        - {support: 2}

  # Each of the pier's two columns carries two and a half beams, and half of the crosshead.
  - type: column
    name: Pier column
    concrete: pier-concrete
    size_x_mm: 650
    size_y_mm: 900
    height_m: 6.2
    buckling_x: {case: 4}
    buckling_y: {case: 6}
    bars:
      - {name: road-face, steel: high-yield, diameter_mm: 32, count: 6, x_mm: 257, y_mm: -382, to_y_mm: 382, restrained: true}
      - {name: back-face, steel: high-yield, diameter_mm: 32, count: 6, x_mm: -257, y_mm: -382, to_y_mm: 382, restrained: true}
    links: {name: links, steel: mild-steel, diameter_mm: 10, spacing_mm: 250, legs_x: 4, legs_y: 2}
    loads:
      reactions:
        - {support: 2, share: 2.5, x_mm: 25, y_mm: 40}
      effects:
        - {name: Crosshead, kind: concrete, n_kn: 95}
        - {name: Bearing restraint, kind: variable, gamma_fl: 1.3, vx_kn: 20}
        - {name: Bearing restraint, kind: variable, gamma_fl: 1.3, vx_kn: -20}
    deterioration:
      - {type: delamination, face: right, depth_mm: 45, from_m: 0, to_m: 1.5, label: Splash zone}
      - {type: local_corrosion, bars: road-face, section_loss_pct: 15, from_m: 0, to_m: 1.5, label: Splash zone}

  - type: pile_cap
    name: Pier pile cap
    concrete: pier-concrete
    carries: Pier column
    size_x_mm: 2700
    size_y_mm: 2700
    depth_mm: 1300
    end_cover_mm: 75
    fill_kn_m2: 10
    pile_diameter_mm: 600
    piles:
      - {x_mm: -850, y_mm: -850}
      - {x_mm: 850, y_mm: -850}
      - {x_mm: -850, y_mm: 850}
      - {x_mm: 850, y_mm: 850}
    bars:
      - {name: along-span, steel: high-yield, direction: x, diameter_mm: 25, spacing_mm: 150, depth_mm: 1185,
         bend: {angle_deg: 90, internal_radius_mm: 100, extension_mm: 600}}
      - {name: along-pier, steel: high-yield, direction: y, diameter_mm: 25, spacing_mm: 150, depth_mm: 1160,
         bend: {angle_deg: 90, internal_radius_mm: 100, extension_mm: 600}}
