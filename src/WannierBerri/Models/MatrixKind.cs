namespace WannierBerri.Models;

/// <summary>The real-space matrices that a model can hold. The numbers are stored in files and never change.</summary>
internal enum MatrixKind
{
    /// <summary>The Hamiltonian, in eV. Hermitian, one component.</summary>
    H = 0,

    /// <summary>The position, in Å. Hermitian, three components.</summary>
    A = 1,

    /// <summary>⟨H r⟩, in eV Å. Three components.</summary>
    B = 2,

    /// <summary>i⟨r × H r⟩, in eV Å². Hermitian, three components.</summary>
    C = 3,

    /// <summary>The Pauli matrices. Hermitian, three components.</summary>
    S = 4,

    /// <summary>⟨σ H⟩, in eV. Three components.</summary>
    SH = 5,

    /// <summary>⟨σ_c r_a⟩, in Å. Nine components, at 3a + c.</summary>
    SR = 6,

    /// <summary>⟨σ_c H r_a⟩, in eV Å. Nine components, at 3a + c.</summary>
    SHR = 7,
}

/// <summary>The shape of each kind of matrix.</summary>
internal static class MatrixKinds
{
    public static int Components(this MatrixKind kind) => kind switch
    {
        MatrixKind.H => 1,
        MatrixKind.SR or MatrixKind.SHR => 9,
        _ => 3,
    };

    public static string Describe(this MatrixKind kind) => kind switch
    {
        MatrixKind.H => "the Hamiltonian",
        MatrixKind.A => "the position matrix, which comes from a .mmn",
        MatrixKind.B => "the matrix of H r, which comes from a .mmn",
        MatrixKind.C => "the matrix of r × H r, which comes from a .uHu",
        MatrixKind.S => "the spin matrix, which comes from a .spn",
        _ => "the matrices of the spin current, which come from a .spn and a .mmn",
    };

    public static bool IsHermitian(this MatrixKind kind) => kind is MatrixKind.H or MatrixKind.A or MatrixKind.C or MatrixKind.S;
}
