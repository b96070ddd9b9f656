# Generated from the commands' declarations. To bring it up to date: python -m interpreter.ops.stub
# ruff: noqa
# fmt: off
from typing import Any, NoReturn

from interpreter.api import Session as _Session
from interpreter.api.values import Argument as _Argument
from interpreter.ops.errors import OpenSeesError as OpenSeesError

session: _Session

__all__ = [
    'Bcast', 'IGA', 'InitialStateAnalysis', 'NDTest', 'OpenSeesError', 'ShallowFoundationGen', 'accelCPU',
    'addToParameter', 'algorithm', 'analysis', 'analyze', 'barrier', 'basicDeformation', 'basicForce',
    'basicStiffness', 'beamIntegration', 'block2D', 'block3D', 'build', 'cbdiDisplacement', 'classType',
    'computeGradients', 'constraints', 'convertBinaryToText', 'convertTextToBinary', 'correlate', 'damping',
    'database', 'defaultUnits', 'domainChange', 'domainCommitTag', 'eigen', 'eleDynamicalForce', 'eleForce',
    'eleLoad', 'eleNodes', 'eleResponse', 'eleType', 'element', 'equalDOF', 'equalDOF_Mixed', 'equationConstraint',
    'fiber', 'findCurvatures', 'findDesignPoint', 'fix', 'fixX', 'fixY', 'fixZ', 'frictionModel',
    'functionEvaluator', 'geomTransf', 'getCDF', 'getConstrainedDOFs', 'getConstrainedNodes', 'getCrdTransfTags',
    'getDampTangent', 'getEleClassTags', 'getEleLoadClassTags', 'getEleLoadData', 'getEleLoadTags', 'getEleTags',
    'getFixedDOFs', 'getFixedNodes', 'getInverseCDF', 'getLSFTags', 'getLoadFactor', 'getMean', 'getNDF', 'getNDM',
    'getNP', 'getNodeLoadData', 'getNodeLoadTags', 'getNodeTags', 'getNodeTemperature', 'getNumElements',
    'getNumThreads', 'getPDF', 'getPID', 'getParamTags', 'getParamValue', 'getPatterns', 'getRVParamTag',
    'getRVTags', 'getRVValue', 'getRetainedDOFs', 'getRetainedNodes', 'getStdv', 'getStrain', 'getStress',
    'getTangent', 'getTime', 'gradPerformanceFunction', 'gradientEvaluator', 'groundMotion', 'hystereticBackbone',
    'imposedMotion', 'imposedSupportMotion', 'initialize', 'integrator', 'layer', 'limitCurve', 'load', 'loadConst',
    'logFile', 'mass', 'meritFunctionCheck', 'mesh', 'metaData', 'modalDamping', 'modalDampingQ', 'modalProperties',
    'model', 'modulatingFunction', 'nDMaterial', 'node', 'nodeAccel', 'nodeBounds', 'nodeCoord', 'nodeDOFs',
    'nodeDisp', 'nodeEigenvector', 'nodeMass', 'nodePressure', 'nodeReaction', 'nodeResponse', 'nodeUnbalance',
    'nodeVel', 'numFact', 'numIter', 'numberer', 'parameter', 'partition', 'patch', 'pattern',
    'performanceFunction', 'pressureConstraint', 'printA', 'printB', 'printGID', 'printModel', 'printX',
    'probabilityTransformation', 'pyversion', 'randomNumberGenerator', 'randomVariable', 'rayleigh', 'reactions',
    'record', 'recorder', 'recv', 'region', 'reliabilityConvergenceCheck', 'remesh', 'remove', 'reset',
    'responseSpectrumAnalysis', 'restore', 'rigidDiaphragm', 'rigidLink', 'rootFinding', 'runFORMAnalysis',
    'runFOSMAnalysis', 'runImportanceSamplingAnalysis', 'runSORMAnalysis', 'save', 'sdfResponse', 'searchDirection',
    'searchPeerNGA', 'section', 'sectionDeformation', 'sectionDisplacement', 'sectionFlexibility', 'sectionForce',
    'sectionLocation', 'sectionResponseType', 'sectionStiffness', 'sectionTag', 'sectionWeight', 'send',
    'sensLambda', 'sensNodeAccel', 'sensNodeDisp', 'sensNodePressure', 'sensNodeVel', 'sensSectionForce',
    'sensitivityAlgorithm', 'setCreep', 'setElementRayleighDampingFactors', 'setElementRayleighFactors',
    'setMaxOpenFiles', 'setNodeAccel', 'setNodeCoord', 'setNodeDisp', 'setNodePressure', 'setNodeTemperature',
    'setNodeVel', 'setNumThreads', 'setParameter', 'setPrecision', 'setStartNodeTag', 'setStrain', 'setTime',
    'solveCPU', 'sp', 'spectrum', 'start', 'startPoint', 'stepSizeRule', 'stiffnessDegradation', 'stop',
    'strengthControl', 'strengthDegradation', 'stripXML', 'system', 'systemSize', 'test', 'testIter', 'testNorm',
    'testNorms', 'testUniaxialMaterial', 'timeSeries', 'totalCPU', 'transformUtoX', 'uniaxialMaterial',
    'unloadingRule', 'updateElementDomain', 'updateMaterialStage', 'updateParameter', 'version', 'wipe',
    'wipeAnalysis', 'wipeReliability'
]

def Bcast(*arguments: _Argument) -> Any:
    """On rank 0, send these values to all the other ranks. On the others, wait for the values and return them."""
def IGA(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def InitialStateAnalysis(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def NDTest(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def ShallowFoundationGen(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def accelCPU(*arguments: _Argument) -> float:
    """Return 0 with a note, because Kingpost keeps no count of an algorithm's time in its accelerator."""
def addToParameter(*arguments: _Argument) -> None:
    """Add one more property of the model to a parameter."""
def algorithm(*arguments: _Argument) -> None:
    """Its types are BFGS, Broyden, ExpressNewton, KrylovNewton, Linear, ModifiedNewton, Newton, NewtonLineSearch,
    PeriodicNewton, RaphsonNewton, SecantNewton."""
def analysis(*arguments: _Argument) -> None:
    """Its types are Static, Transient, VariableTransient."""
def analyze(*arguments: _Argument) -> int:
    """Solve the model. With a number of steps, take that many steps of the chosen analysis."""
def barrier(*arguments: _Argument) -> None:
    """Wait until every rank has come to a barrier. Their recorders' files then have every row so far."""
def baseShear(*arguments: _Argument) -> float:
    """Return the total force that the elements apply to the supports in one direction. It has the sign of the
    loads."""
def basicDeformation(*arguments: _Argument) -> Any:
    """A member's elongation, its end rotations relative to its chord, and in 3D its twist."""
def basicForce(*arguments: _Argument) -> Any:
    """A member's axial force and end moments, and in 3D its torque, or a spring's forces."""
def basicStiffness(*arguments: _Argument) -> Any:
    """The matrix that relates basicForce to basicDeformation, row after row."""
def beamIntegration(*arguments: _Argument) -> None:
    """Its types are CompositeSimpson, ConcentratedCurvature, ConcentratedPlasticity, HingeEndpoint, HingeMidpoint,
    HingeRadau, HingeRadauTwo, Legendre, Lobatto, LowOrder, MidDistance, NewtonCotes, Radau, Trapezoidal,
    UserDefined, UserHinge."""
def block2D(*arguments: _Argument) -> None:
    """Mesh a block with nx by ny quadrilaterals. Nodes and elements are numbered along x first."""
def block3D(*arguments: _Argument) -> None:
    """Mesh a block with nx by ny by nz bricks. Nodes and elements are numbered along x, then y, then z."""
def buckling(*arguments: _Argument) -> Any:
    """Return the lowest elastic buckling factors of the loads, or of a -case."""
def build(*arguments: _Argument) -> None:
    """This command is accepted, but has no effect. Queries return every digit, and recorders have -precision."""
def cbdiDisplacement(*arguments: _Argument) -> Any:
    """The displacements along X, Y and Z at the fraction x of a member, from the curvatures of its sections."""
def classType(*arguments: _Argument) -> str:
    """The name of a class in OpenSees, such as ElasticMaterial or FiberSection2d."""
def collapse(*arguments: _Argument) -> float:
    """Return the factor on the loads, or on a -case, at which the frame collapses plastically."""
def combination(*arguments: _Argument) -> None:
    """Define a load combination: a sum of load cases or of other combinations, each with a factor."""
def computeGradients(*arguments: _Argument) -> None:
    """Accepted after `sensitivityAlgorithm`, which keeps the derivatives up to date."""
def condense(*arguments: _Argument) -> Any:
    """Return the stiffness matrix, condensed onto the given degrees of freedom in the given order."""
def constraints(*arguments: _Argument) -> None:
    """Choose the constraint handler. Kingpost satisfies the constraints exactly with every handler."""
def convertBinaryToText(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def convertTextToBinary(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def correlate(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def damping(*arguments: _Argument) -> None:
    """Its types are SecStif, Uniform, URD, URDbeta."""
def dampingMatrix(*arguments: _Argument) -> Any:
    """The damping matrix, of `rayleigh` and of viscous materials. Its order and its options are those of
    `stiffness`."""
def database(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def defaultUnits(*arguments: _Argument) -> None:
    """Name the model's units, as `units` does, and define Tcl variables for other units."""
def domainChange(*arguments: _Argument) -> None:
    """This command is accepted but not needed, because an analysis notices every change of the model."""
def domainCommitTag(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def eigen(*arguments: _Argument) -> Any:
    """Find the n lowest modes of vibration, and return their eigenvalues ω²."""
def eleDynamicalForce(*arguments: _Argument) -> list[float]:
    """As eleForce, with the element's inertia and Rayleigh damping."""
def eleForce(*arguments: _Argument) -> Any:
    """The forces on an element's ends in global axes, or one of them."""
def eleLoad(*arguments: _Argument) -> None:
    """Its types are -beamMoment, -beamPoint, -beamTemp, -beamUniform, -beamUniformMoment, -bodyForce, -BrickW,
    -misfit, -pressure, -selfWeight, -surfaceLoad, -traction."""
def eleNodes(*arguments: _Argument) -> Any:
    """The tags of an element's nodes."""
def eleResponse(*arguments: _Argument) -> Any:
    """A result of an element, such as globalForce, localForce, basicForce, axialForce or stresses."""
def eleType(*arguments: _Argument) -> Any:
    """The name of an element's class in OpenSees, such as ElasticBeam2d."""
def element(*arguments: _Argument) -> None:
    """Its types are ASDShellQ4, bbarBrick, bbarQuad, beam, beamColumnJoint, beamWithHinges, CatenaryCable,
    componentElement, corotTruss, corotTrussSection, CoupledZeroLength, cst, dispBeamColumn, elasticBeamColumn,
    elasticForceBeamColumn, ElasticTimoshenkoBeam, elastomericBearingBoucWen, elastomericBearingPlasticity,
    ElastomericX, enhancedQuad, flatSliderBearing, forceBeamColumn, forceBeamColumnCBDI, FourNodeTetrahedron, frame,
    grid, Joint2D, LeadRubberX, mixedBeamColumn, ModElasticBeam2d, ModElasticBeam3d, MVLEM, quad, quad3d, quad8n,
    quad9n, ShellDKGQ, ShellDKGT, ShellMITC4, ShellNLDKGQ, singleFPBearing, spring, SSPbrick, SSPquad, stdBrick,
    SurfaceLoad, tri31, tri6n, truss, trussSection, twoNodeLink, zeroLength, zeroLengthImpact3D,
    zeroLengthSection."""
def energy(*arguments: _Argument) -> Any:
    """The strain energy, the work of the loads (load times displacement), and the total potential energy."""
def envelope(*arguments: _Argument) -> Any:
    """Return the least and the greatest value of a query over all load combinations."""
def equalDOF(*arguments: _Argument) -> None:
    """Make some degrees of freedom of the constrained node equal to those of the retained node."""
def equalDOF_Mixed(*arguments: _Argument) -> None:
    """Tie two nodes as `equalDOF` does, but with different degrees of freedom at the two nodes."""
def equationConstraint(*arguments: _Argument) -> None:
    """Tie degrees of freedom by a linear equation: the sum of coefficient × displacement is zero."""
def explain(*arguments: _Argument) -> None:
    """Show each step of the direct stiffness method, with this model's numbers."""
def export(*arguments: _Argument) -> None:
    """Write the model to a file: an OpenSees script (.tcl), an OpenSeesPy script (.py) or a mesh for ParaView
    (.vtu)."""
def fiber(*arguments: _Argument) -> None:
    """Add one fiber at the point (y, z) to the fiber section that is being defined."""
def filter(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def findCurvatures(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def findDesignPoint(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def fix(*arguments: _Argument) -> None:
    """Support a node. Give a flag for each degree of freedom: 1 fixes it, and 0 leaves it free."""
def fixX(*arguments: _Argument) -> None:
    """Support every existing node that has this x coordinate, with flags as in `fix`."""
def fixY(*arguments: _Argument) -> None:
    """Support every existing node that has this y coordinate, with flags as in `fix`."""
def fixZ(*arguments: _Argument) -> None:
    """Support every existing node that has this z coordinate, with flags as in `fix`."""
def flexibility(*arguments: _Argument) -> Any:
    """The inverse of `stiffness`."""
def frictionModel(*arguments: _Argument) -> None:
    """Its types are Coulomb, VelDependent."""
def functionEvaluator(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def geomTransf(*arguments: _Argument) -> None:
    """Its types are Corotational, Linear, PDelta."""
def getCDF(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def getConstrainedDOFs(*arguments: _Argument) -> Any:
    """Return the degrees of freedom of a node that are tied to other nodes."""
def getConstrainedNodes(*arguments: _Argument) -> Any:
    """Return the tags of the nodes that are tied to any other node, or to the given one."""
def getCrdTransfTags(*arguments: _Argument) -> Any:
    """The tags of all geomTransfs, in order."""
def getDampTangent(*arguments: _Argument) -> float:
    """Return the derivative of the specimen's stress with respect to its strain rate."""
def getEleClassTags(*arguments: _Argument) -> Any:
    """OpenSees' number for the class of each element, or of one."""
def getEleLoadClassTags(*arguments: _Argument) -> Any:
    """OpenSees' number for the class of each eleLoad, in all patterns or in one."""
def getEleLoadData(*arguments: _Argument) -> Any:
    """The values of each eleLoad, one load after another."""
def getEleLoadTags(*arguments: _Argument) -> Any:
    """The element of each eleLoad, in all patterns or in one."""
def getEleTags(*arguments: _Argument) -> Any:
    """The tags of all elements, or of those of a `mesh`, in order."""
def getFixedDOFs(*arguments: _Argument) -> Any:
    """The degrees of freedom of a node that have a `fix` or an `sp`."""
def getFixedNodes(*arguments: _Argument) -> Any:
    """The tags of the nodes that have a `fix` or an `sp`."""
def getInverseCDF(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def getLSFTags(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def getLoadFactor(*arguments: _Argument) -> float:
    """The factor at which a pattern was last applied."""
def getMean(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def getNDF(*arguments: _Argument) -> list[int]:
    """Return the number of degrees of freedom that new nodes get, or that the given node has."""
def getNDM(*arguments: _Argument) -> list[int]:
    """The number of dimensions of the model, or of a node."""
def getNP(*arguments: _Argument) -> int:
    """The number of ranks that mpiexec has started. In a plain run it is 1."""
def getNodeLoadData(*arguments: _Argument) -> Any:
    """The forces of each nodal load, one load after another."""
def getNodeLoadTags(*arguments: _Argument) -> Any:
    """The node of each nodal load, in all patterns or in one."""
def getNodeTags(*arguments: _Argument) -> Any:
    """The tags of all nodes, or of those of a `mesh`, in order."""
def getNodeTemperature(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def getNumElements(*arguments: _Argument) -> list[int]:
    """The number of elements."""
def getNumThreads(*arguments: _Argument) -> int:
    """The number of cores."""
def getPDF(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def getPID(*arguments: _Argument) -> int:
    """The rank of this process under mpiexec, from 0. In a plain run it is 0."""
def getParamTags(*arguments: _Argument) -> list[int]:
    """The tags of the parameters, in order."""
def getParamValue(*arguments: _Argument) -> float:
    """Return the value of a parameter."""
def getPatterns(*arguments: _Argument) -> Any:
    """The tags of all patterns, in order."""
def getRVParamTag(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def getRVTags(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def getRVValue(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def getRetainedDOFs(*arguments: _Argument) -> Any:
    """Return the degrees of freedom of a node that other nodes are tied to."""
def getRetainedNodes(*arguments: _Argument) -> Any:
    """Return the tags of the nodes that any other node is tied to, or that the given one is tied to."""
def getStdv(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def getStrain(*arguments: _Argument) -> float:
    """Return the strain of the specimen of `testUniaxialMaterial`."""
def getStress(*arguments: _Argument) -> float:
    """Return the stress of the specimen of `testUniaxialMaterial`."""
def getTangent(*arguments: _Argument) -> float:
    """Return the tangent modulus of the specimen of `testUniaxialMaterial`."""
def getTime(*arguments: _Argument) -> float:
    """The time, which in statics is the load factor."""
def gradPerformanceFunction(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def gradientEvaluator(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def groundMotion(*arguments: _Argument) -> None:
    """Define a ground motion inside a MultipleSupport pattern."""
def help(*arguments: _Argument) -> None:
    """List the commands, or show the usage of one, with an example."""
def hystereticBackbone(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def imposedMotion(*arguments: _Argument) -> None:
    """Make a node's degree of freedom follow a groundMotion."""
def imposedSupportMotion(*arguments: _Argument) -> None:
    """Make a node's degree of freedom follow a groundMotion."""
def indeterminacy(*arguments: _Argument) -> Any:
    """Return the degrees of static and of kinematic indeterminacy, and the number of mechanisms."""
def influence(*arguments: _Argument) -> Any:
    """Return an influence line: the value of a query as a unit downward load moves along a path of members."""
def initialize(*arguments: _Argument) -> None:
    """Make every recorder write a row for the state that the analysis starts from."""
def integrator(*arguments: _Argument) -> None:
    """Its types are ArcLength, ArcLength1, CentralDifference, DisplacementControl, ExplicitDifference,
    GeneralizedAlpha, GimmeMCK, HHT, HHTHSIncrReduct, Houbolt, LoadControl, MinUnbalDispNorm, Newmark, Newmark1,
    NewmarkExplicit, NewmarkHSFixedNumIter, TRBDF2, WilsonTheta."""
def layer(*arguments: _Argument) -> None:
    """Its types are circ, straight."""
def limitCurve(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def load(*arguments: _Argument) -> None:
    """Apply a load to a node, with one force or moment for each degree of freedom, in global axes."""
def loadCase(*arguments: _Argument) -> Any:
    """Define a load case, by `load`, `eleLoad` and `sp` commands. Defining it again replaces it."""
def loadConst(*arguments: _Argument) -> None:
    """Hold the loads of all existing patterns constant at their present values. -time sets the time."""
def localForce(*arguments: _Argument) -> Any:
    """The forces on a member's ends in its own axes."""
def logFile(*arguments: _Argument) -> None:
    """Copy all that is printed from here on, warnings too, to a file. -noEcho keeps the warnings off the screen."""
def mass(*arguments: _Argument) -> None:
    """Set a node's mass in each of its degrees of freedom."""
def massMatrix(*arguments: _Argument) -> Any:
    """The mass matrix. Its order and its options are those of `stiffness`."""
def memberDisp(*arguments: _Argument) -> Any:
    """Return the displacements at a point of a member, in its local axes. x is a fraction of its length."""
def memberExtremes(*arguments: _Argument) -> Any:
    """Return the extremes of a force or displacement along a member, such as N, V, M, u or v."""
def memberForce(*arguments: _Argument) -> Any:
    """Return the internal forces at a point of a member. x is a fraction of its length."""
def memberStress(*arguments: _Argument) -> Any:
    """The least and the greatest normal stress at the fraction x of a bar, or of a member that has a -shape."""
def meritFunctionCheck(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def mesh(*arguments: _Argument) -> None:
    """Its types are line, quad."""
def metaData(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def modalDamping(*arguments: _Argument) -> None:
    """Damp the modes that `eigen` found. Give one damping ratio for all the modes, or one for each."""
def modalDampingQ(*arguments: _Argument) -> None:
    """Damp the modes that `eigen` found. Give one damping ratio for all the modes, or one for each."""
def modalProperties(*arguments: _Argument) -> Any:
    """The total mass and its centre, and each mode's period, participation factors and participating masses."""
def model(*arguments: _Argument) -> None:
    """Its types are basic, beam, grid."""
def modulatingFunction(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def nDMaterial(*arguments: _Argument) -> None:
    """Its types are DruckerPrager, ElasticIsotropic, ElasticOrthotropic, J2Plasticity, PlaneStrain, PlaneStress,
    PlaneStressSimplifiedJ2, PlateFiber, PlateFromPlaneStress, PlateRebar, PressureIndependMultiYield,
    Simplified3DJ2."""
def node(*arguments: _Argument) -> None:
    """Add a node, with one coordinate for each dimension of the model."""
def nodeAccel(*arguments: _Argument) -> Any:
    """A node's acceleration in each degree of freedom, or in one."""
def nodeBounds(*arguments: _Argument) -> Any:
    """The least x, y and z of all nodes, and then the greatest."""
def nodeCoord(*arguments: _Argument) -> Any:
    """A node's coordinates, or one of them: 1, 2, 3 or x, y, z."""
def nodeDOFs(*arguments: _Argument) -> Any:
    """The row of each of a node's degrees of freedom in `printA`, from 0, or -1 if it has none."""
def nodeDisp(*arguments: _Argument) -> Any:
    """A node's displacements, or one of them."""
def nodeEigenvector(*arguments: _Argument) -> Any:
    """A node's displacements in one mode, or one of them."""
def nodeMass(*arguments: _Argument) -> Any:
    """A node's masses, or one of them."""
def nodePressure(*arguments: _Argument) -> float:
    """0, as in OpenSees at a node that has no fluid. Kingpost has no fluid elements."""
def nodeReaction(*arguments: _Argument) -> Any:
    """Return a node's reactions, or one of them. They are the forces of its elements minus its loads."""
def nodeResponse(*arguments: _Argument) -> Any:
    """Return one result of a node. kind is 1 for displacement, 2 velocity, 3 acceleration, 6 reaction or 7 load."""
def nodeUnbalance(*arguments: _Argument) -> Any:
    """Return the load on a node in the last step. The name is the one that OpenSees uses."""
def nodeVel(*arguments: _Argument) -> Any:
    """A node's velocity in each degree of freedom, or in one."""
def numFact(*arguments: _Argument) -> float:
    """Return 0 with a note, because Kingpost keeps no count of an algorithm's factorisations."""
def numIter(*arguments: _Argument) -> int:
    """Return the number of iterations in the last step. If the step reached the limit, return the limit plus 1."""
def numberer(*arguments: _Argument) -> None:
    """Choose how `nodeDOFs` and `printA` number the equations. The solver chooses its own order."""
def parameter(*arguments: _Argument) -> int:
    """Give a tag to a property of the model, so that `updateParameter` can change it. Return the tag."""
def partition(*arguments: _Argument) -> None:
    """Accepted in a plain run, where the whole model is the only part. Several ranks cannot share one model."""
def patch(*arguments: _Argument) -> None:
    """Its types are circ, quad, rect."""
def pattern(*arguments: _Argument) -> None:
    """Its types are MultipleSupport, Plain, UniformExcitation."""
def performanceFunction(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def plot(*arguments: _Argument) -> str:
    """Draw the model, or its deformed shape if it has been analysed."""
def pressureConstraint(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def printA(*arguments: _Argument) -> Any:
    """Print the matrix of the equations: in statics, the tangent stiffness. -ret returns it, column after
    column."""
def printB(*arguments: _Argument) -> Any:
    """Print the unbalanced force of each equation, in the order of `printA`. -ret returns it."""
def printGID(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def printModel(*arguments: _Argument) -> None:
    """Print the model, or some nodes or elements, in OpenSees' layout. `show` gives tables."""
def printX(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def probabilityTransformation(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def pyversion(*arguments: _Argument) -> str:
    """The release of OpenSeesPy that Kingpost follows."""
def quantity(*arguments: _Argument) -> float:
    """Convert a number that has a unit, such as 20ft, to the model's units or to the unit of -to."""
def randomNumberGenerator(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def randomVariable(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def rayleigh(*arguments: _Argument) -> None:
    """Give Rayleigh damping to all the nodes and elements that exist so far."""
def reactions(*arguments: _Argument) -> str:
    """Choose which forces `nodeReaction` includes."""
def record(*arguments: _Argument) -> None:
    """Make every recorder write a row for the present state."""
def recorder(*arguments: _Argument) -> Any:
    """Its types are display, Drift, Element, EnvelopeDrift, EnvelopeElement, EnvelopeNode, Node, pvd."""
def recorderValue(*arguments: _Argument) -> float:
    """Return a value that a recorder holds. `column` is its column in the file, counted from 1."""
def recv(*arguments: _Argument) -> None:
    """Wait for a value from another rank, and set a variable to it: `recv -pid 0 name`."""
def region(*arguments: _Argument) -> None:
    """Name a group of nodes and elements. A recorder can use it, and -rayleigh or -damp gives it its own
    damping."""
def reliabilityConvergenceCheck(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def remesh(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def remove(*arguments: _Argument) -> None:
    """Its types are element, loadPattern, loads, mp, node, parameter, recorder, recorders, sp, timeSeries."""
def reset(*arguments: _Argument) -> None:
    """Return the model to its unloaded state at time 0."""
def responseSpectrum(*arguments: _Argument) -> Any:
    """Find each mode's peak response to a spectrum. The time series gives the acceleration against the period."""
def responseSpectrumAnalysis(*arguments: _Argument) -> Any:
    """Find each mode's peak response to a spectrum. The time series gives the acceleration against the period."""
def restore(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def rigidDiaphragm(*arguments: _Argument) -> None:
    """Make the constrained nodes move with the retained node, as a floor that is rigid in its own plane."""
def rigidLink(*arguments: _Argument) -> None:
    """Tie the constrained node to the retained node."""
def rootFinding(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def runFORMAnalysis(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def runFOSMAnalysis(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def runImportanceSamplingAnalysis(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def runSORMAnalysis(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def save(*arguments: _Argument) -> None:
    """At the prompt, save the commands so far as a script. Commands that failed or were undone are left out."""
def sdfResponse(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def searchDirection(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def searchPeerNGA(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def section(*arguments: _Argument) -> None:
    """Its types are Aggregator, Elastic, ElasticMembranePlateSection, Fiber, LayeredShell, PlateFiber,
    RCCircularSection, RCSection2d, Uniaxial, WFSection2d."""
def sectionDeformation(*arguments: _Argument) -> Any:
    """The deformations of the section at a station, or one."""
def sectionDisplacement(*arguments: _Argument) -> Any:
    """As cbdiDisplacement, at a station."""
def sectionFlexibility(*arguments: _Argument) -> Any:
    """The inverse of sectionStiffness."""
def sectionForce(*arguments: _Argument) -> Any:
    """The resultants of the section at a station, or one of them."""
def sectionLocation(*arguments: _Argument) -> Any:
    """The distance of each station from end i, or of one."""
def sectionResponseType(*arguments: _Argument) -> Any:
    """The names of the resultants in sectionForce, such as P and MZ, or of one of them."""
def sectionStiffness(*arguments: _Argument) -> Any:
    """The tangent of the section at a station, row after row."""
def sectionTag(*arguments: _Argument) -> Any:
    """The tag of the section at each station, or at one."""
def sectionWeight(*arguments: _Argument) -> Any:
    """The length that each station stands for, or one does."""
def send(*arguments: _Argument) -> None:
    """Send a value to another rank: `send -pid 1 $value`."""
def sensLambda(*arguments: _Argument) -> float:
    """The derivative of a pattern's factor with respect to a parameter, under DisplacementControl."""
def sensNodeAccel(*arguments: _Argument) -> float:
    """The derivative of a node's acceleration with respect to a parameter."""
def sensNodeDisp(*arguments: _Argument) -> float:
    """The derivative of a node's displacement with respect to a parameter."""
def sensNodePressure(*arguments: _Argument) -> float:
    """0, as `nodePressure` is."""
def sensNodeVel(*arguments: _Argument) -> float:
    """The derivative of a node's velocity with respect to a parameter."""
def sensSectionForce(*arguments: _Argument) -> float:
    """The derivative of one of a section's resultants with respect to a parameter."""
def sensitivityAlgorithm(*arguments: _Argument) -> None:
    """From the next step on, find the derivatives of the results with respect to every `parameter`."""
def setCreep(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def setElementRayleighDampingFactors(*arguments: _Argument) -> None:
    """Give one element its own Rayleigh damping."""
def setElementRayleighFactors(*arguments: _Argument) -> None:
    """Give one element its own Rayleigh damping."""
def setMaxOpenFiles(*arguments: _Argument) -> None:
    """This command is accepted, but has no effect. Queries return every digit, and recorders have -precision."""
def setNodeAccel(*arguments: _Argument) -> None:
    """Set a node's acceleration for the start of the next step. -commit is not needed."""
def setNodeCoord(*arguments: _Argument) -> None:
    """Move a node, and with it the elements that use it."""
def setNodeDisp(*arguments: _Argument) -> None:
    """Set a node's displacement for the start of the next step. -commit is not needed."""
def setNodePressure(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def setNodeTemperature(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def setNodeVel(*arguments: _Argument) -> None:
    """Set a node's velocity for the start of the next step. -commit is not needed."""
def setNumThreads(*arguments: _Argument) -> None:
    """This command is accepted, but has no effect. Queries return every digit, and recorders have -precision."""
def setParameter(*arguments: _Argument) -> None:
    """Change a property of some elements to the value of -val."""
def setPrecision(*arguments: _Argument) -> None:
    """This command is accepted, but has no effect. Queries return every digit, and recorders have -precision."""
def setStartNodeTag(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def setStrain(*arguments: _Argument) -> None:
    """Give a strain to the specimen of `testUniaxialMaterial`, and commit the new state."""
def setTime(*arguments: _Argument) -> None:
    """Set the time. In a static analysis, this is the load factor from which the next step starts."""
def setTrialStrain(*arguments: _Argument) -> None:
    """Give a trial strain to the specimen of `testUniaxialMaterial`, as an iteration does."""
def shape(*arguments: _Argument) -> Any:
    """Return the properties of a cross-section as a dictionary, in the model's units."""
def show(*arguments: _Argument) -> None:
    """Print tables of the model, or of its results if it has been analysed."""
def solveCPU(*arguments: _Argument) -> float:
    """Return 0 with a note, because Kingpost keeps no count of an algorithm's time in the solver."""
def sp(*arguments: _Argument) -> None:
    """Prescribe a displacement, such as a settlement, scaled by the pattern."""
def spectrum(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def springSupport(*arguments: _Argument) -> None:
    """Support a node on springs, each with a global direction and a stiffness k."""
def start(*arguments: _Argument) -> None:
    """Start a stopwatch."""
def startPoint(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def stepSizeRule(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def stiffness(*arguments: _Argument) -> Any:
    """The stiffness matrix of the free degrees of freedom, by node tag and then direction."""
def stiffnessDegradation(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def stop(*arguments: _Argument) -> None:
    """Report the time since `start`."""
def storeys(*arguments: _Argument) -> Any:
    """Return three values for each storey, from the bottom up: its top level, its drift ratio and its shear."""
def stories(*arguments: _Argument) -> Any:
    """Return three values for each storey, from the bottom up: its top level, its drift ratio and its shear."""
def strengthControl(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def strengthDegradation(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def stripXML(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def system(*arguments: _Argument) -> None:
    """Accept the name of an OpenSees solver. Kingpost chooses its own solver from the matrix."""
def systemSize(*arguments: _Argument) -> int:
    """The number of equations. `constraints Penalty` keeps those of supports and ties, and Lagrange adds its
    own."""
def test(*arguments: _Argument) -> None:
    """Its types are EnergyIncr, FixedNumIter, NormDispAndUnbalance, NormDispIncr, NormDispOrUnbalance,
    NormUnbalance, RelativeEnergyIncr, RelativeNormDispIncr, RelativeNormUnbalance, RelativeTotalNormDispIncr."""
def testIter(*arguments: _Argument) -> int:
    """Return the number of iterations in the last step. If the step reached the limit, return the limit plus 1."""
def testNorm(*arguments: _Argument) -> list[float]:
    """The norm after each iteration of the last step, padded with zeros to the test's limit."""
def testNorms(*arguments: _Argument) -> list[float]:
    """The norm after each iteration of the last step, padded with zeros to the test's limit."""
def testUniaxialMaterial(*arguments: _Argument) -> None:
    """Start a test of a material, on a new specimen with no strain. `setStrain` then strains the specimen."""
def timeSeries(*arguments: _Argument) -> None:
    """Its types are Constant, Linear, Path, Pulse, Ramp, Rectangular, Triangle, Trig."""
def totalCPU(*arguments: _Argument) -> float:
    """Return 0 with a note, because Kingpost keeps no count of an algorithm's time."""
def track(*arguments: _Argument) -> None:
    """Keep the value of a query after each later step, under a name that `plot xy` and `tracked` can use."""
def tracked(*arguments: _Argument) -> Any:
    """Return the values of a tracked query in the last stage of the analysis, or with -all in every stage."""
def transformUtoX(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def transformation(*arguments: _Argument) -> Any:
    """An element's matrix T, with local = T × global."""
def uniaxialMaterial(*arguments: _Argument) -> None:
    """Its types are Bilin, BilinearOilDamper, Bond_SP01, BoucWen, BWBN, Concrete01, Concrete02, Concrete04,
    Concrete07, ConcreteCM, ConfinedConcrete01, Elastic, ElasticBilin, ElasticMultiLinear, ElasticPP, ElasticPPGap,
    ENT, Fatigue, Hardening, HyperbolicGapMaterial, Hysteretic, HystereticPoly, HystereticSM, IMKBilin,
    IMKPeakOriented, IMKPinching, ImpactMaterial, InitStrainMaterial, InitStressMaterial, MinMax,
    ModIMKPeakOriented, ModIMKPinching, MultiLinear, Parallel, Pinching4, PySimple1, QzSimple1, Ratchet,
    ReinforcingSteel, SAWS, SelfCentering, Series, SMA, Steel01, Steel02, Steel4, SteelBRB, SteelMPF, TzSimple1,
    UVCuniaxial, Viscous, ViscousDamper."""
def units(*arguments: _Argument) -> Any:
    """Name the model's units of force and length. With no arguments, return them."""
def unloadingRule(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
def updateElementDomain(*arguments: _Argument) -> None:
    """This command is accepted but not needed, because an analysis notices every change of the model."""
def updateMaterialStage(*arguments: _Argument) -> None:
    """Make a soil material elastic (stage 0 or 2) or plastic (stage 1)."""
def updateParameter(*arguments: _Argument) -> None:
    """Give a new value to every property that a parameter stands for."""
def version(*arguments: _Argument) -> str:
    """The release of OpenSees whose results Kingpost follows."""
def wipe(*arguments: _Argument) -> None:
    """Close the recorders, and forget the model and the analysis. Variables and procs stay. `wipe all` is the
    same."""
def wipeAnalysis(*arguments: _Argument) -> None:
    """Forget the choice of analysis, integrator, algorithm and test. The model and its state stay."""
def wipeReliability(*arguments: _Argument) -> NoReturn:
    """Not supported: it raises OpenSeesError."""
