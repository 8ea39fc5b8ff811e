from .core.checking import Check as Check
from .core.checking import assert_pair as assert_pair
from .core.checking import check_pair as check_pair
from .core.pair import Pair as Pair
from .core.pair import Tolerance as Tolerance
from .fortran.files import FortranFiles as FortranFiles
from .fortran.programs import Command as Command
from .fortran.programs import FortranProgram as FortranProgram
