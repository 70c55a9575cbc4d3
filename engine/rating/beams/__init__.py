"""The variable angle truss, torsion, longitudinal shear, infill and voided slabs, for every kind of deck."""
