from .checking import Check as Check
from .checking import assert_pair as assert_pair
from .checking import check_pair as check_pair
from .fortran_files import FortranFiles as FortranFiles
from .pair import Pair as Pair
from .pair import Tolerance as Tolerance
