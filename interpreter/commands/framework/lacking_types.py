"""The types that OpenSees 3.8.0 or its manuals have and Kingpost lacks, by what they are for.

The error of an unknown type and the table in docs/porting.md both come from here.
"""

from typing import NamedTuple


class Lack(NamedTuple):
    """`purpose` follows the word "for". `nearest` are Kingpost's types for that purpose, the most usual first."""

    purpose: str
    nearest: str
    lacking: str


LACKING_TYPES: dict[str, list[Lack]] = {
    "uniaxialMaterial": [
        Lack(
            "steel",
            "Steel02 Steel01 Steel4 Hardening ReinforcingSteel",
            "ASDSteel1D Cast CastFuse Dodd_Restrepo DoddRestrepo RambergOsgood RambergOsgoodSteel Restrepo SLModel"
            " SPSW02 StainlessECThermal Steel01Thermal Steel02Fatigue Steel02Thermal Steel03 Steel2 SteelDRC"
            " SteelECThermal SteelZ01 TendonL01 UniaxialJ2Plasticity",
        ),
        Lack(
            "concrete and masonry",
            "Concrete02 Concrete04 ConcreteCM Concrete01 Concrete07",
            "ASDConcrete1D Concrete01WithSITC Concrete02IS Concrete02Thermal Concrete06 ConcreteD ConcreteECThermal"
            " ConcreteL01 ConcreteSakaiKawashima ConcretewBeta ConcreteZ01 ConfinedConcrete ECC01"
            " FRCC FRPConfinedConcrete FRPConfinedConcrete02 Masonry Masonryt SmoothPSConcrete",
        ),
        Lack(
            "creep and shrinkage",
            "",
            "Creep CreepShrinkageACI209 TDConcrete TDConcreteEXP TDConcreteMC10 TDConcreteMC10NL TDConcreteNL",
        ),
        Lack(
            "elastic springs",
            "Elastic ElasticBilin ElasticMultiLinear",
            "Backbone Cable Elastic2 ElasticPowerFunc ElasticThermal PathIndependent Pipe",
        ),
        Lack(
            "hinges that deteriorate",
            "IMKPeakOriented IMKBilin IMKPinching Bilin ModIMKPeakOriented ModIMKPinching",
            "Bilin02 Bilinear BilinMaterial Clough Clough1 Clough2 Clough_Damage CloughHenry"
            " GMG_CyclicReinforcedConcrete ModIMKPeakOriented02 ModIMKPinching02",
        ),
        Lack(
            "pinched loops",
            "Pinching4 Hysteretic HystereticSM",
            "CFSSSWP CFSWSWP DowelType LimitState OOHysteretic OriginCentered Pinch1 Pinching Pinching_Damage"
            " PinchingLimitState PinchingLimitStateMaterial ShearPanel Trilinwp Trilinwp2",
        ),
        Lack(
            "smooth loops",
            "BoucWen BWBN HystereticPoly",
            "BoucWenInfill BoucWenOriginal DegradingPinchedBW HystereticAsym HystereticSmooth KikuchiAikenHDR"
            " KikuchiAikenLRB",
        ),
        Lack("the axial force of bearings", "ElasticMultiLinear ElasticBilin", "AxialSp AxialSpHD"),
        Lack("self-centring", "SelfCentering SMA", "ASD_SMA_3K FlagShape ResilienceLow ResilienceMaterialHR"),
        Lack("the slip of bars", "Bond_SP01 Pinching4", "BarSlip"),
        Lack("dampers", "ViscousDamper BilinearOilDamper Viscous", "APDFMD APDMD APDVFD CoulombDamper Damper Maxwell"),
        Lack(
            "gaps and impact",
            "ImpactMaterial ElasticPPGap Ratchet",
            "GNG Hertzdamp HookGap JankowskiImpact ViscoelasticGap",
        ),
        Lack(
            "soil springs",
            "PySimple1 TzSimple1 QzSimple1",
            "PyLiq1 PySimple2 PySimple3 QbSandCPT QzLiq1 QzSimple2 TzLiq1 TzSandCPT TzSimple2",
        ),
        Lack("fracture", "Fatigue MinMax", "DuctileFracture SimpleFracture SteelFractureDI"),
        Lack("changing another material", "Parallel Series MinMax", "Continuum Multiplier Penalty TensionOnly"),
    ],
    "nDMaterial": [
        Lack(
            "elastic solids",
            "ElasticIsotropic ElasticOrthotropic",
            "ElasticIsotropic3DThermal ElasticOrthotropicPlaneStress IncrementalElasticIsotropic3D LinearElasticGGmax"
            " PressureDependentElastic3D VonPapaDamage",
        ),
        Lack(
            "plasticity",
            "J2Plasticity Simplified3DJ2 DruckerPrager",
            "ASDPlasticMaterial ASDPlasticMaterial3D Bidirectional DruckerPragerThermal J2BeamFiber"
            " J2PlasticityThermal J2PlateFibre UVCmultiaxial UVCplanestress",
        ),
        Lack(
            "soil",
            "PressureIndependMultiYield DruckerPrager",
            "BoundingCamClay CapPlasticity CycLiqCP CycLiqCPSP J2CyclicBoundingSurface ManzariDafalias"
            " ManzariDafaliasRO MCP MultiaxialCyclicPlasticity MultiYieldSurfaceClay PM4Sand PM4Silt"
            " PressureDependMultiYield PressureDependMultiYield02 PressureDependMultiYield03 SAniSandMS stressDensity"
            " TruncatedDP",
        ),
        Lack(
            "concrete",
            "DruckerPrager",
            "ASDConcrete3D ConcreteMcftNonLinear5 ConcreteMcftNonLinear7 ConcreteS Damage2p FAFourSteelPCPlaneStress"
            " FAFourSteelRCPlaneStress FAPrestressedConcretePlaneStress FAReinforcedConcretePlaneStress FSAM"
            " OrthotropicRAConcrete PlaneStressUserMaterial PlasticDamageConcrete PlasticDamageConcrete3d"
            " PlasticDamageConcretePlaneStress PrestressedConcretePlaneStress RAFourSteelPCPlaneStress"
            " RAFourSteelRCPlaneStress ReinforcedConcretePlaneStress",
        ),
        Lack(
            "layers and fibers",
            "PlateFiber PlateRebar PlateFromPlaneStress",
            "BeamFiber BeamFiber2d BeamFiber2dPS BeamFiberMaterial PlaneStressLayeredMaterial"
            " PlaneStressRebarMaterial PlateFiberThermal PlateFromPlaneStressThermal PlateRebarThermal"
            " SmearedSteelDoubleLayer",
        ),
        Lack(
            "changing another solid material",
            "",
            "InitialStateAnalysisWrapper InitStrain InitStrainNDMaterial InitStress InitStressNDMaterial MinMax"
            " Orthotropic Parallel3D Series3D",
        ),
        Lack("fluids and pore pressure", "", "AcousticMedium FluidSolidPorous"),
        Lack("contact between solids", "", "ContactMaterial2D ContactMaterial3D"),
    ],
    "frictionModel": [
        Lack("friction", "VelDependent Coulomb", "VelDepMultiLinear VelNormalFrcDep VelPressureDep"),
    ],
    "section": [
        Lack("elastic members", "Elastic", "ElasticBD ElasticTube ElasticWarpingShear Pipe"),
        Lack(
            "sections of fibers",
            "Fiber WFSection2d",
            "FiberAsym FiberInt FiberThermal FiberWarping HSS NDFiber NDFiberWarping"
            " RCTBeamSection2d RCTunnelSection Tube UCFiber",
        ),
        Lack(
            "a law for each section force",
            "Aggregator Uniaxial",
            "ASDCoupledHinge3D Bidirectional Elliptical GenericNd Iso2spring Isolator2spring Parallel"
            " soilFootingSection2d YS_Section2D01 YS_Section2D02",
        ),
        Lack(
            "shells and membranes",
            "LayeredShell ElasticMembranePlateSection PlateFiber",
            "DoublePlateFiber ElasticMembraneSection ElasticPlateSection LayeredMembraneSection LayeredShellThermal"
            " LMS PlateFiberThermal RCLMS ReinforcedConcreteLayeredMembraneSection",
        ),
    ],
    "layer": [
        Lack("layers of bars", "straight circ", "rect"),
    ],
    "element": [
        Lack("trusses", "truss corotTruss", "CorotTruss2 InertiaTruss N4BiaxialTruss Truss2"),
        Lack(
            "elastic members",
            "elasticBeamColumn ElasticTimoshenkoBeam elasticForceBeamColumn",
            "CurvedPipe elasticBeamColumnWarping elasticForceBeamColumnWarping Pipe",
        ),
        Lack(
            "members that yield",
            "forceBeamColumn dispBeamColumn mixedBeamColumn",
            "AxEqDispBeamColumn2d BeamGT dispBeamColumn3dID dispBeamColumnAsym dispBeamColumnInt dispBeamColumnNL"
            " dispBeamColumnThermal dispBeamColumnWarping dispBeamColumnWithSensitivity forceBeamColumnCSBDI"
            " forceBeamColumnThermal forceBeamColumnWarping gradientInelasticBeamColumn inelastic2dYS01"
            " inelastic2dYS02 inelastic2dYS03 mixedBeamColumnAsym timoshenkoBeamColumn",
        ),
        Lack(
            "springs and links",
            "zeroLength twoNodeLink zeroLengthSection",
            "inerter linearElasticSpring multipleNormalSpring multipleShearSpring TPB1D twoNodeLinkSection"
            " zeroLengthND",
        ),
        Lack("joints", "Joint2D beamColumnJoint", "ElasticTubularJoint Inno3DPnPJoint Joint3D LehighJoint2D"),
        Lack(
            "walls and infill panels",
            "MVLEM",
            "E_SFI E_SFI_MVLEM_3D MasonPan12 MasonPan3D MEFI MVLEM_3D SFI_MVLEM SFI_MVLEM_3D",
        ),
        Lack(
            "rubber bearings",
            "elastomericBearingPlasticity elastomericBearingBoucWen ElastomericX LeadRubberX",
            "elastomericBearingUFRP HDR KikuchiBearing YamamotoBiaxialHDR",
        ),
        Lack(
            "sliding bearings",
            "singleFPBearing flatSliderBearing",
            "FPBearingPTV MultiFP2d RJWatsonEqsBearing TFP TFPbearing TripleFrictionPendulum TripleFrictionPendulumX",
        ),
        Lack(
            "contact and rocking",
            "zeroLengthImpact3D",
            "BeamContact2D BeamContact2Dp BeamContact3D BeamContact3Dp BeamEndContact3D BeamEndContact3Dp PileToe3D"
            " RockingBC SimpleContact2D SimpleContact3D WheelRail zeroLengthContact2D zeroLengthContact3D"
            " zeroLengthContactASDimplex zeroLengthContactNTS2D zeroLengthInterface2D zeroLengthRocking",
        ),
        Lack(
            "shells",
            "ShellMITC4 ASDShellQ4 ShellDKGT ShellNLDKGQ",
            "ASDShellT3 ShellMITC4Thermal ShellMITC9 ShellNL ShellNLDKGQThermal ShellNLDKGT",
        ),
        Lack("plane solids", "quad quad9n bbarQuad", "nineNodeMixedQuad quadWithSensitivity"),
        Lack(
            "solids in space",
            "stdBrick bbarBrick FourNodeTetrahedron",
            "20NodeBrick bbarBrickWithSensitivity flBrick TenNodeTetrahedron",
        ),
        Lack("pressure on a face", "SurfaceLoad", "TriSurfaceLoad"),
        Lack("pore pressure", "", "20_8_BrickUP 9_4_QuadUP bbarBrickUP bbarQuadUP brickUP quadUP SSPbrickUP SSPquadUP"),
        Lack(
            "fluids and acoustics",
            "",
            "AC3D8 ASI3D8 AV3D4 FSIFluidBoundaryElement2D FSIFluidElement2D FSIInterfaceElement2D PFEMElement2D"
            " PFEMElementBubble PFEMElementCompressible",
        ),
        Lack(
            "boundaries that absorb waves",
            "",
            "ASDAbsorbingBoundary2D ASDAbsorbingBoundary3D LysmerTriangle PML PML2D_12 PML2D_3 PML2D_5 PML2DVISCOUS"
            " VS3D4",
        ),
        Lack("nodes inside other elements", "", "ASDEmbeddedNodeElement"),
        Lack("hybrid simulation", "", "actuator adapter corotActuator genericClient genericCopy"),
    ],
    "mesh": [Lack("meshing", "line quad", "bg part tet tri")],
    "geomTransf": [
        Lack("the geometry of members", "Linear PDelta Corotational", "Corotational02 LinearInt"),
    ],
    "beamIntegration": [
        Lack("integration along a member", "Lobatto Legendre CompositeSimpson", "Chebyshev Simpson"),
        Lack("plastic hinges", "HingeRadau HingeRadauTwo UserHinge", "RegularizedHinge"),
    ],
    "pattern": [
        Lack("ground motion", "UniformExcitation MultipleSupport", "DRMLoadPattern H5DRM"),
        Lack("fire", "", "Fire"),
    ],
    "timeSeries": [
        Lack(
            "records of ground motion",
            "Path",
            "DiscretizedRandomProcess MPAcc PeerMotion PeerNGAMotion SimulatedRandomProcess",
        ),
    ],
    "eleLoad": [
        Lack("temperature", "-beamTemp", "-beamThermal -shellThermal -ThermalWrapper"),
    ],
    "algorithm": [
        Lack("iteration", "Newton KrylovNewton ModifiedNewton", "MillerNewton NewtonHallM"),
    ],
    "analysis": [
        Lack("fluids", "", "PFEM"),
    ],
    "integrator": [
        Lack(
            "static steps",
            "LoadControl DisplacementControl ArcLength",
            "EQPath HSConstraint ParallelDisplacementControl StagedLoadControl",
        ),
        Lack(
            "implicit time steps",
            "Newmark HHT GeneralizedAlpha TRBDF2",
            "BackwardEuler Bathe3 Collocation HHT_TP HHTGeneralized HHTGeneralized_TP StagedNewmark TRBDF3",
        ),
        Lack(
            "explicit time steps",
            "CentralDifference NewmarkExplicit ExplicitDifference",
            "CentralDifferenceAlternative CentralDifferenceNoDamping ExplicitBathe ExplicitDifferenceStatic"
            " HHTExplicit HHTExplicit_TP HHTGeneralizedExplicit HHTGeneralizedExplicit_TP KRAlphaExplicit"
            " KRAlphaExplicit_TP",
        ),
        Lack(
            "hybrid simulation",
            "HHTHSIncrReduct NewmarkHSFixedNumIter",
            "AlphaOS AlphaOS_TP AlphaOSGeneralized AlphaOSGeneralized_TP CollocationHSFixedNumIter"
            " CollocationHSIncrLimit CollocationHSIncrReduct HHTHSFixedNumIter HHTHSFixedNumIter_TP HHTHSIncrLimit"
            " HHTHSIncrLimit_TP HHTHSIncrReduct_TP NewmarkHSIncrLimit NewmarkHSIncrReduct",
        ),
        Lack("the steady response to a harmonic load", "", "HarmonicSS HarmonicSteadyState"),
        Lack("fluids", "", "PFEM"),
    ],
    "test": [
        Lack("fluids", "", "PFEM"),
    ],
    "recorder": [
        Lack("files for a viewer", "pvd", "BgPVD gmsh mpco vtk vtkhdf"),
        Lack(
            "results of nodes and elements",
            "Node Element EnvelopeElement",
            "Damage ElementDamage ElementRMS NodeRMS NormElement NormEnvelopeElement Pattern",
        ),
        Lack("removing parts that fail", "", "Collapse ElementRemoval NodeRemoval Remove"),
    ],
    "remove": [
        Lack("reliability and sensitivity", "", "cutset performanceFunction randomVariable sensitivityAlgorithm"),
    ],
}
