# Invented. A slab on a corbelled abutment, with a crosshead drawn as struts and ties.
format: 1
reference: DEMO-013
name: Cooperage Bridge
year_built: 1972
traffic:
  special_vehicles: [SV80]
materials:
  concrete: {type: concrete, fcu_mpa: 40, basis: characteristic}
  steel: {type: reinforcement, fy_mpa: 410, basis: characteristic, surface: deformed_type_2}
sections:
  strip:
    member: slab
    concrete: concrete
    shape: {type: rectangle, width_mm: 1000, depth_mm: 550}
    bars:
      - {name: main, diameter_mm: 32, spacing_mm: 150, depth_mm: 495, steel: steel}
      - {name: top, diameter_mm: 16, spacing_mm: 200, depth_mm: 50, steel: steel}
  across:
    member: slab
    concrete: concrete
    shape: {type: rectangle, width_mm: 1000, depth_mm: 550}
    bars:
      - {name: bottom-across, diameter_mm: 20, spacing_mm: 200, depth_mm: 469, steel: steel}
      - {name: top-across, diameter_mm: 16, spacing_mm: 200, depth_mm: 66, steel: steel}
deck:
  analysis: line_beam
  spans_m: [8]
  lane_share: 0.33
  regions: [{from_m: 0, to_m: 8, section: strip}]
  end_supports: {anchorage_force_kn: 900}
  permanent_loads:
    - {type: self_weight}
    - {type: surfacing, load_kn_m: 2.3}
elements:
  - type: wheel_punching
    name: Deck under wheels
    section: strip
    cross_section: across
    tension_face: bottom
    surfacing_mm: 100
    free_edges: side
    side_clearance_mm: 600
    panel_x_mm: 8000
  - type: column_punching
    name: Deck at the edge bearing
    section: strip
    cross_section: across
    tension_face: either
    edges: {least_x_mm: -400, least_y_mm: -1000}
    openings: [{diameter_mm: 200, x_mm: 1300, y_mm: 500}]
    areas:
      - name: bearing 1
        size_x_mm: 300
        size_y_mm: 400
        loads: {reactions: [{support: 2, share: 0.75}]}
  - type: in_plane
    name: Deck as a prop
    concrete: concrete
    thickness_mm: 300
    positive_shear: stretches
    layers:
      - {name: top, steel: steel, diameter_mm: 16, spacing_mm: 200, angle_deg: 0}
      - {name: top across, steel: steel, diameter_mm: 16, spacing_mm: 200, angle_deg: 70}
    effects:
      - {name: Earth pressure, kind: fill, nx_kn_m: -120, nxy_kn_m: 40}
      - {name: Braking, kind: traffic, level: any, nx_kn_m: 60, ny_kn_m: 20, nxy_kn_m: -90}
  - type: corbel
    name: West corbel
    concrete: concrete
    thickness_mm: 600
    links: {name: links, diameter_mm: 10, spacing_mm: 120, legs: 4, steel: steel}
    projection_mm: 550
    depth_mm: 650
    tip_depth_mm: 350
    support_depth_mm: 700
    load_distance_mm: 280
    bearing_mm: 220
    bearing_breadth_mm: 500
    tie_depth_mm: 60
    horizontal_ratio: 0.15
    tie:
      steel: steel
      diameter_mm: 20
      count: 5
      cover_mm: 50
      spacing_mm: 120
      in_links: true
      start: {held_by: fixing}
      end: {held_by: bond, length_mm: 520, bend: {angle_deg: 90, internal_radius_mm: 100, extension_mm: 300}}
    loads: {reactions: [{support: 1, share: 0.75}]}
  - type: strut_and_tie
    name: East crosshead
    concrete: concrete
    thickness_mm: 600
    links: {name: links, diameter_mm: 12, spacing_mm: 200, legs: 2, steel: steel}
    outline_mm: [[0, 0], [3000, 0], [3000, 1200], [0, 1200]]
    nodes:
      - {name: A, x_mm: 400, y_mm: 100, support: pinned, bearing_mm: 400}
      - {name: B, x_mm: 2600, y_mm: 100, support: vertical, bearing_mm: 400}
      - {name: C, x_mm: 1500, y_mm: 1080, bearing_mm: 400}
    struts:
      - {start_node: A, end_node: C, width_mm: 280}
      - {start_node: B, end_node: C, width_mm: 280}
    ties:
      - start_node: A
        end_node: B
        width_mm: 200
        steel: steel
        diameter_mm: 25
        count: 5
        cover_mm: 50
        spacing_mm: 115
        in_links: true
        start: {held_by: bond, length_mm: 540}
        end: {held_by: bond, length_mm: 540}
    forces:
      - nodes: [C]
        loads:
          reactions: [{support: 2, share: 1.5}]
          effects: [{name: Own weight, kind: concrete, n_kn: 51}]
  - {type: external, name: Bearings, subject: bearing}
