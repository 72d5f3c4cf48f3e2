# Figure 15 of Sucharski and Cheung (1993): 13 years of a 190,000 dwt tanker, January to December.
# The loading is inferred, and only to and from Valdez. route-zones.yaml works the damage out from zones.
years: 13
passages:
  - name: Valdez to Long Beach
    loading: loaded
    trips: [21, 20, 19, 15, 16, 18, 19, 21, 21, 20, 16, 22]
    cdr: [0.0094, 0.0041, 0.0038, 0.0032, 0.0016, 0.0018, 0.0011, 0.0010, 0.0015, 0.0022, 0.0056, 0.0063]
  - name: Long Beach to Valdez
    loading: ballast
    trips: [24, 20, 16, 17, 15, 19, 20, 18, 25, 20, 16, 18]
    cdr: [0.0041, 0.0022, 0.0026, 0.0019, 0.0008, 0.0009, 0.0003, 0.0002, 0.0007, 0.0013, 0.0046, 0.0043]
  - name: Valdez to Cherry Point
    loading: loaded
    trips: [0, 0, 0, 4, 3, 2, 5, 6, 2, 0, 0, 0]
    cdr: [0.0043, 0.0017, 0.0014, 0.0016, 0.0007, 0.0005, 0.0002, 0.0002, 0.0006, 0.0010, 0.0022, 0.0027]
  - name: Cherry Point to Valdez
    loading: ballast
    trips: [0, 0, 0, 2, 4, 2, 4, 6, 4, 0, 1, 0]
    cdr: [0.0021, 0.0008, 0.0010, 0.0011, 0.0004, 0.0004, 0.0001, 0.0001, 0.0004, 0.0006, 0.0027, 0.0019]
  - name: Long Beach to San Francisco
    trips: [1, 0, 0, 0, 0, 0, 2, 1, 0, 0, 0, 0]
    cdr: [0.0002, 0.0004, 0.0003, 0.0002, 0.0001, 0.0001, 0.0003, 0.0000, 0.0001, 0.0001, 0.0003, 0.0003]
  - name: San Francisco to Valdez
    loading: ballast
    trips: [1, 0, 0, 0, 0, 0, 1, 2, 0, 0, 0, 0]
    cdr: [0.0039, 0.0019, 0.0017, 0.0015, 0.0007, 0.0008, 0.0002, 0.0002, 0.0006, 0.0010, 0.0032, 0.0032]
  - name: Portland to Valdez
    loading: ballast
    trips: [0, 0, 0, 0, 0, 0, 1, 1, 0, 0, 1, 1]
    cdr: [0.0025, 0.0009, 0.0011, 0.0013, 0.0004, 0.0005, 0.0001, 0.0001, 0.0004, 0.0006, 0.0031, 0.0026]
  - name: Valdez to Puerto Armuelles
    loading: loaded
    trips: [2, 0, 2, 2, 2, 0, 0, 0, 1, 3, 2, 0]
    cdr: [0.0074, 0.0043, 0.0040, 0.0029, 0.0020, 0.0026, 0.0019, 0.0025, 0.0021, 0.0038, 0.0061, 0.0064]
  - name: Puerto Armuelles to Valdez
    loading: ballast
    trips: [0, 1, 2, 0, 0, 0, 0, 0, 0, 0, 0, 1]
    cdr: [0.0039, 0.0028, 0.0025, 0.0020, 0.0009, 0.0011, 0.0005, 0.0009, 0.0012, 0.0016, 0.0038, 0.0036]
  - name: Long Beach to Puerto Armuelles
    trips: [0, 1, 2, 0, 1, 0, 1, 0, 0, 0, 0, 0]
    cdr: [0.0007, 0.0007, 0.0008, 0.0004, 0.0002, 0.0004, 0.0005, 0.0010, 0.0008, 0.0007, 0.0006, 0.0009]
  - name: Puerto Armuelles to Long Beach
    trips: [1, 1, 1, 3, 0, 3, 1, 0, 1, 2, 1, 1]
    cdr: [0.0002, 0.0002, 0.0003, 0.0001, 0.0001, 0.0005, 0.0001, 0.0006, 0.0003, 0.0002, 0.0002, 0.0002]
