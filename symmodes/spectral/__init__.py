"""What a square matrix determines: its spectrum, chains and modal basis. Mathematics with no words."""
